# "npm run sync" applies this file to the database, also while the site runs.
#
# Records are listed by table, each under a name that you choose. "pid" is the page that a record is on, "sorting" is its
# place there, and "name|||l1" is its translation into language 1. A new page is hidden unless it says "hidden: 0".
# Taking a record out of this file does not delete it: run "npx pagewright sync delete <table> <name>".
data:
  pages:
    home:
      pid: 0
      slug: /
      hidden: 0
      is_siteroot: 1
      title: Your site is running
      description: Pages and texts are records in SQLite. One template gives them their look.
    not-found: { pid: home, slug: /not-found, hidden: 0, nav_hide: 1, no_index: 1, title: Page not found }
    editing:
      pid: home
      sorting: 10
      slug: /editing
      hidden: 0
      title: Editing
      description: Where each part of this site lives.
    about: { pid: home, sorting: 20, slug: /about, hidden: 0, title: About }

    home|||l1:
      slug: /
      hidden: 0
      title: Deine Website läuft
      description: Seiten und Texte sind Datensätze in SQLite. Eine Vorlage gibt ihnen ihr Aussehen.
    not-found|||l1:
      { slug: /nicht-gefunden, hidden: 0, nav_hide: 1, no_index: 1, title: Seite nicht gefunden }
    editing|||l1:
      slug: /bearbeiten
      hidden: 0
      title: Bearbeiten
      description: Wo die Teile dieser Website liegen.
    about|||l1: { slug: /ueber-uns, hidden: 0, title: Über uns }

  sys_file:
    valley: { name: images/valley.jpg, filePath: valley.jpg }

  sys_file_reference:
    home-valley: { pid: home, uid_local: valley, alternative: Green hills under a morning sun }
    home-valley|||l1: { uid_local: valley, alternative: Grüne Hügel in der Morgensonne }

  tt_content:
    welcome:
      pid: home
      sorting: 10
      CType: image
      image: [home-valley]
    first-step:
      pid: home
      sorting: 20
      CType: text
      header: Change this text
      bodytext: >-
        <p>Open <code>content/content.yaml</code>, change these words, and run <code>npm run sync</code>.
        Reload the page, and they are here. <a href="/editing">See what else you can edit</a>.</p>
    parts:
      pid: editing
      CType: text
      header: Four places to know
      bodytext: |-
        <ul>
          <li><code>content/content.yaml</code> has the pages, texts and images.</li>
          <li><code>templates/</code> has the page template and its stylesheet.</li>
          <li><code>config/sites/main/</code> has the name, the languages and the TypoScript.</li>
          <li><code>server.js</code> is an Express app, with room for routes of your own.</li>
        </ul>
    story:
      pid: about
      CType: text
      header: Who we are
      bodytext: <p>Tell your visitors about yourself here.</p>
    sorry:
      pid: not-found
      CType: text
      bodytext: <p>There is nothing at this address. <a href="/">Go to the first page</a>.</p>

    welcome|||l1:
      image: ["home-valley|||l1"]
    first-step|||l1:
      header: Ändere diesen Text
      bodytext: >-
        <p>Öffne <code>content/content.yaml</code>, ändere diese Worte und starte <code>npm run sync</code>.
        Lade die Seite neu, und sie stehen hier. <a href="/de/bearbeiten">Was du sonst bearbeiten kannst</a>.</p>
    parts|||l1:
      header: Vier wichtige Orte
      bodytext: |-
        <ul>
          <li><code>content/content.yaml</code> enthält die Seiten, Texte und Bilder.</li>
          <li><code>templates/</code> enthält die Seitenvorlage und ihr Stylesheet.</li>
          <li><code>config/sites/main/</code> enthält den Namen, die Sprachen und das TypoScript.</li>
          <li><code>server.js</code> ist eine Express-App mit Platz für eigene Routen.</li>
        </ul>
    story|||l1:
      header: Wer wir sind
      bodytext: <p>Erzähle hier von dir.</p>
    sorry|||l1:
      bodytext: <p>Unter dieser Adresse gibt es nichts. <a href="/de/">Zur Startseite</a>.</p>
