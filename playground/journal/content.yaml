# The journal's records, by table and name. "name|||l1" is a translation, and a picture is named as its file in fileadmin/.
data:
  pages:
    journal:
      pid: 0
      slug: /
      hidden: 0
      title: Notes from the workshop
      abstract: What we tried, what cracked, and what we would do again.
    entry-1:
      pid: journal
      sorting: 10
      hidden: 0
      title: Forty bowls
      abstract: One shape, from the wheel to the kiln.
      media: [cover-1]
    entry-2:
      pid: journal
      sorting: 20
      hidden: 0
      title: A new blue
      abstract: Twelve test tiles for the colour of the harbour.
      media: [cover-2]
    entry-3:
      pid: journal
      sorting: 30
      hidden: 0
      title: Winter firing
      abstract: Damp wood, a cold chimney and a long day.
      media: [cover-3]
    journal|||l1:
      slug: /
      hidden: 0
      title: Notizen aus der Werkstatt
      abstract: Was wir versucht haben, was gerissen ist und was bleibt.
    entry-1|||l1:
      hidden: 0
      title: Vierzig Schalen
      abstract: Eine Form, von der Scheibe bis zum Ofen.
      media: [cover-1|||l1]
    entry-2|||l1:
      hidden: 0
      title: Ein neues Blau
      abstract: Zwölf Proben für die Farbe des Hafens.
      media: [cover-2|||l1]
    entry-3|||l1:
      hidden: 0
      title: Winterbrand
      abstract: Feuchtes Holz, ein kalter Kamin und ein langer Tag.
      media: [cover-3|||l1]
  tt_content:
    text-1:
      pid: entry-1
      sorting: 10
      CType: textpic
      imagecols: 3
      header: The first ten are practice
      bodytext:
        We weigh out forty balls of clay and throw until lunch. Around the tenth bowl the hands stop asking questions.
        After a week on the shelf, each gets one dip in the glaze and a place in the kiln. Thirty-four came out whole.
      image: [throw-1, glaze-1, fire-1]
    text-2:
      pid: entry-2
      sorting: 10
      CType: textpic
      imagecols: 3
      header: Less cobalt, more patience
      bodytext:
        The first tiles came out as loud as a swimming pool. We halved the cobalt, added a spoon of iron and let the
        kiln cool for one more night. The twelfth tile is the one on our mugs.
      image: [glaze-2, fire-2]
    text-3:
      pid: entry-3
      sorting: 10
      CType: textpic
      imagecols: 3
      header: The chimney goes first
      bodytext:
        A cold chimney will not draw, so we warm it with a handful of shavings before we light the kiln. From then on
        it takes a log every five minutes, until the last cone bends.
      image: [fire-3]
    recipe:
      pid: entry-2
      sorting: 20
      CType: table
      table_header_position: 1
      header: The recipe
      bodytext: |-
        Material|Parts
        Feldspar|40
        Silica|30
        Whiting|20
        Kaolin|10
        Cobalt oxide|0.5
    text-1|||l1:
      imagecols: 3
      header: Die ersten zehn sind Übung
      bodytext:
        Wir wiegen vierzig Kugeln Ton ab und drehen bis zum Mittag. Etwa bei der zehnten Schale hören die Hände auf zu
        fragen. Nach einer Woche im Regal wird jede einmal getaucht und kommt in den Ofen. Vierunddreißig blieben heil.
      image: [throw-1|||l1, glaze-1|||l1, fire-1|||l1]
    text-2|||l1:
      imagecols: 3
      header: Weniger Kobalt, mehr Geduld
      bodytext:
        Die ersten Proben waren grell wie ein Schwimmbad. Wir nahmen halb so viel Kobalt, dazu einen Löffel Eisen, und
        ließen den Ofen eine Nacht länger abkühlen. Die zwölfte Probe ist das Blau unserer Becher.
      image: [glaze-2|||l1, fire-2|||l1]
    text-3|||l1:
      imagecols: 3
      header: Zuerst der Kamin
      bodytext:
        Ein kalter Kamin zieht nicht, also wärmen wir ihn mit einer Handvoll Späne, bevor wir den Ofen anzünden.
        Danach braucht er alle fünf Minuten ein Scheit, bis sich der letzte Kegel neigt.
      image: [fire-3|||l1]
    recipe|||l1:
      header: Das Rezept
      bodytext: |-
        Rohstoff|Teile
        Feldspat|40
        Quarz|30
        Kreide|20
        Kaolin|10
        Kobaltoxid|0,5
  sys_file_reference:
    cover-1: { pid: entry-1, uid_local: throw, alternative: A pot on the wheel }
    throw-1: { pid: entry-1, uid_local: throw, alternative: A pot on the wheel }
    glaze-1: { pid: entry-1, uid_local: glaze, alternative: A pot being glazed }
    fire-1: { pid: entry-1, uid_local: fire, alternative: The fire in the kiln }
    cover-2: { pid: entry-2, uid_local: glaze, alternative: A pot being glazed }
    glaze-2: { pid: entry-2, uid_local: glaze, alternative: A pot being glazed }
    fire-2: { pid: entry-2, uid_local: fire, alternative: The fire in the kiln }
    cover-3: { pid: entry-3, uid_local: fire, alternative: The fire in the kiln }
    fire-3: { pid: entry-3, uid_local: fire, alternative: The fire in the kiln }
    cover-1|||l1: { uid_local: throw, alternative: Ein Gefäß auf der Scheibe }
    throw-1|||l1: { uid_local: throw, alternative: Ein Gefäß auf der Scheibe }
    glaze-1|||l1: { uid_local: glaze, alternative: Ein Gefäß beim Glasieren }
    fire-1|||l1: { uid_local: fire, alternative: Das Feuer im Ofen }
    cover-2|||l1: { uid_local: glaze, alternative: Ein Gefäß beim Glasieren }
    glaze-2|||l1: { uid_local: glaze, alternative: Ein Gefäß beim Glasieren }
    fire-2|||l1: { uid_local: fire, alternative: Das Feuer im Ofen }
    cover-3|||l1: { uid_local: fire, alternative: Das Feuer im Ofen }
    fire-3|||l1: { uid_local: fire, alternative: Das Feuer im Ofen }
