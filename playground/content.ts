export interface Product {
  slug: string
  name: string
  glaze: string
  /** In euros. */
  price: number
  size: string
  /** The colour behind its picture. */
  tint: string
  story: string
}

export const products: Product[] = [
  {
    slug: 'moon-jar',
    name: 'Moon jar',
    glaze: 'Chalk white',
    price: 120,
    size: '28 cm high, 26 cm wide',
    tint: '#cfd8cf',
    story:
      'Two bowls, thrown apart and joined at the rim. No two come out equally round, and that is the point.',
  },
  {
    slug: 'morning-mug',
    name: 'Morning mug',
    glaze: 'Harbour blue',
    price: 28,
    size: '9 cm high, holds 350 ml',
    tint: '#efdfc6',
    story:
      'A thin lip, a heavy foot and a handle with room for three fingers. It keeps coffee warm to the last page.',
  },
  {
    slug: 'stem-bottle',
    name: 'Stem bottle',
    glaze: 'Ember red',
    price: 54,
    size: '24 cm high, 11 cm wide',
    tint: '#f0d9cd',
    story: 'Made for the one branch that you bring home from a walk. The narrow neck does the arranging.',
  },
  {
    slug: 'noodle-bowl',
    name: 'Noodle bowl',
    glaze: 'Moss green',
    price: 36,
    size: '9 cm high, holds 900 ml',
    tint: '#e9e3cf',
    story:
      'Deep enough for broth, with a tall foot that stays cool in your hand. The glaze pools darker inside.',
  },
  {
    slug: 'table-jug',
    name: 'Table jug',
    glaze: 'Honey ochre',
    price: 68,
    size: '21 cm high, holds 1.2 l',
    tint: '#d3dde2',
    story: 'We pulled forty spouts before one stopped dripping. For water at noon and tulips in the evening.',
  },
  {
    slug: 'slow-teapot',
    name: 'Slow teapot',
    glaze: 'Iron black',
    price: 96,
    size: '14 cm high, holds 800 ml',
    tint: '#e8d3bf',
    story:
      'Four cups, a strainer pierced into the wall, and a lid that stays put when you pour the last one.',
  },
]

export const steps = [
  { art: 'step-wedge', title: 'Wedge', text: 'A hundred folds press the air out of the clay.' },
  { art: 'step-throw', title: 'Throw', text: 'Three pulls on the wheel take a lump to a wall.' },
  { art: 'step-dry', title: 'Dry', text: 'A week on the shelf, turned every morning.' },
  { art: 'step-glaze', title: 'Glaze', text: 'One dip, four seconds, and no second try.' },
  { art: 'step-fire', title: 'Fire', text: 'Fourteen hours up to 1,280 °C, and two days down.' },
]

export const notes = [
  { name: 'Ines, Porto', text: 'I bought it for guests. The guests have not had it yet.' },
  { name: 'Tom, Alderwick', text: 'Two years of daily use, and the glaze has only grown deeper.' },
]

export const firing = [
  { time: '06:00', degrees: 90, text: 'A small fire at the door, to drive out the last of the damp.' },
  { time: '10:00', degrees: 600, text: 'Dull red inside. From here on, clay can never be mud again.' },
  { time: '15:00', degrees: 1050, text: 'Dampers half shut. The flame starts to paint.' },
  { time: '20:00', degrees: 1280, text: 'The last cone is down. We brick up the door and sleep.' },
]
