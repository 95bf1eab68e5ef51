/** The same list in each engine: a condition, five escaped values and an inner loop of three for each card. */
const FLUID_CARD = `<article id="card-{card.id}"><f:if condition="{card.featured}"><b>Featured</b></f:if>
<h2><a href="{card.url}">{card.title}</a></h2><p>{card.teaser}</p><small>{card.author}</small>
<ul><f:for each="{card.tags}" as="tag"><li>{tag}</li></f:for></ul></article>`

export const FLUID = `<main><f:for each="{cards}" as="card">${FLUID_CARD}</f:for></main>`

export const FLUID_COMPONENT = `<f:argument name="card" type="array" />${FLUID_CARD}`

export const FLUID_WITH_COMPONENTS =
  '<main><f:for each="{cards}" as="card"><my:card card="{card}" /></f:for></main>'

const embedded = (cards: string): string =>
  `<main><% for (const card of ${cards}) { %><article id="card-<%= card.id %>"><% if (card.featured) { %><b>Featured</b><% } %>
<h2><a href="<%= card.url %>"><%= card.title %></a></h2><p><%= card.teaser %></p><small><%= card.author %></small>
<ul><% for (const tag of card.tags) { %><li><%= tag %></li><% } %></ul></article><% } %></main>`

export const ETA = embedded('it.cards')

export const EJS = embedded('locals.cards')

export const HANDLEBARS = `<main>{{#each cards}}<article id="card-{{id}}">{{#if featured}}<b>Featured</b>{{/if}}
<h2><a href="{{url}}">{{title}}</a></h2><p>{{teaser}}</p><small>{{author}}</small>
<ul>{{#each tags}}<li>{{this}}</li>{{/each}}</ul></article>{{/each}}</main>`

export const PUG = `main
  each card in cards
    article(id='card-' + card.id)
      if card.featured
        b Featured
      h2: a(href=card.url)= card.title
      p= card.teaser
      small= card.author
      ul
        each tag in card.tags
          li= tag`
