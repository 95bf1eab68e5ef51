export interface Texts {
  title: string
  abstract: string
}

export interface EntryTexts extends Texts {
  header: string
  bodytext: string
}

export type Picture = keyof typeof pictures

/** Every text is a pair: English, then German. */
export interface Entry {
  cover: Picture
  gallery: Picture[]
  texts: [EntryTexts, EntryTexts]
}

/** The alternative texts of the pictures in fileadmin/. */
export const pictures = {
  throw: ['A pot on the wheel', 'Ein Gefäß auf der Scheibe'],
  glaze: ['A pot being glazed', 'Ein Gefäß beim Glasieren'],
  fire: ['The fire in the kiln', 'Das Feuer im Ofen'],
} as const

export const home: [Texts, Texts] = [
  { title: 'Notes from the workshop', abstract: 'What we tried, what cracked, and what we would do again.' },
  {
    title: 'Notizen aus der Werkstatt',
    abstract: 'Was wir versucht haben, was gerissen ist und was bleibt.',
  },
]

export const entries: Entry[] = [
  {
    cover: 'throw',
    gallery: ['throw', 'glaze', 'fire'],
    texts: [
      {
        title: 'Forty bowls',
        abstract: 'One shape, from the wheel to the kiln.',
        header: 'The first ten are practice',
        bodytext:
          'We weigh out forty balls of clay and throw until lunch. Around the tenth bowl the hands stop asking questions. After a week on the shelf, each gets one dip in the glaze and a place in the kiln. Thirty-four came out whole.',
      },
      {
        title: 'Vierzig Schalen',
        abstract: 'Eine Form, von der Scheibe bis zum Ofen.',
        header: 'Die ersten zehn sind Übung',
        bodytext:
          'Wir wiegen vierzig Kugeln Ton ab und drehen bis zum Mittag. Etwa bei der zehnten Schale hören die Hände auf zu fragen. Nach einer Woche im Regal wird jede einmal getaucht und kommt in den Ofen. Vierunddreißig blieben heil.',
      },
    ],
  },
  {
    cover: 'glaze',
    gallery: ['glaze', 'fire'],
    texts: [
      {
        title: 'A new blue',
        abstract: 'Twelve test tiles for the colour of the harbour.',
        header: 'Less cobalt, more patience',
        bodytext:
          'The first tiles came out as loud as a swimming pool. We halved the cobalt, added a spoon of iron and let the kiln cool for one more night. The twelfth tile is the one on our mugs.',
      },
      {
        title: 'Ein neues Blau',
        abstract: 'Zwölf Proben für die Farbe des Hafens.',
        header: 'Weniger Kobalt, mehr Geduld',
        bodytext:
          'Die ersten Proben waren grell wie ein Schwimmbad. Wir nahmen halb so viel Kobalt, dazu einen Löffel Eisen, und ließen den Ofen eine Nacht länger abkühlen. Die zwölfte Probe ist das Blau unserer Becher.',
      },
    ],
  },
  {
    cover: 'fire',
    gallery: ['fire'],
    texts: [
      {
        title: 'Winter firing',
        abstract: 'Damp wood, a cold chimney and a long day.',
        header: 'The chimney goes first',
        bodytext:
          'A cold chimney will not draw, so we warm it with a handful of shavings before we light the kiln. From then on it takes a log every five minutes, until the last cone bends.',
      },
      {
        title: 'Winterbrand',
        abstract: 'Feuchtes Holz, ein kalter Kamin und ein langer Tag.',
        header: 'Zuerst der Kamin',
        bodytext:
          'Ein kalter Kamin zieht nicht, also wärmen wir ihn mit einer Handvoll Späne, bevor wir den Ofen anzünden. Danach braucht er alle fünf Minuten ein Scheit, bis sich der letzte Kegel neigt.',
      },
    ],
  },
]
