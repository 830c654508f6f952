// The example graph, and questions to ask it.
import { button, h } from '../dom.mjs'

/** @import { Catalog } from '../api/catalog.mjs' */
/** @import { Entry } from '../editor/history.mjs' */

/** @type {(Entry & {title: string})[]} */
export const QUESTIONS = [{
  title: 'What is the shortest way from the airport to the lighthouse?',
  text: 'MATCH p = shortestPath((:Station {name: $from})-[:NEXT*..20]-(:Station {name: $to}))\nRETURN p',
  parameters: [['from', "'Airport'"], ['to', "'Lighthouse'"]]
}, {
  title: 'Where can I change lines?',
  text: 'MATCH (l:Line)-[:STOPS_AT]->(s:Station)\nWITH s, collect(l.name) AS lines WHERE size(lines) > 1\nRETURN s.name AS station, lines ORDER BY station',
  parameters: []
}, {
  title: 'What is there to see within three stops of Central?',
  text: "MATCH p = (:Station {name: 'Central'})-[:NEXT*..3]-(:Station)<-[:NEAR]-(:Place)\nRETURN p",
  parameters: []
}, {
  title: 'How long does each line take?',
  text: 'MATCH ()-[leg:NEXT]->()\nRETURN leg.line AS line, count(*) + 1 AS stations, sum(leg.minutes) AS minutes\nORDER BY minutes DESC',
  parameters: []
}]

/** @param {Catalog} catalog @returns {boolean} */
export const isExample = ({ types }) => ['NEXT', 'STOPS_AT', 'NEAR'].every(type => types.some(({ name }) => name === type))

/** @returns {Promise<string>} */
export async function exampleScript () {
  const response = await fetch('console/metro.cypher')
  if (!response.ok) throw new Error('The example could not be fetched.')
  return response.text()
}

/** @param {(question?: Entry) => void} load loads the example, and then asks the question @returns {HTMLElement} */
export function welcome (load) {
  return h('div', { class: 'message welcome' },
    h('img', { src: 'console/icon.svg', alt: '' }),
    h('h2', {}, 'This database is empty'),
    h('p', {}, 'Write a query above, or start with the metro of a small harbour town: 14 stations, 3 lines and 6 places to visit.'),
    button('Load the example graph', () => load(), { class: 'primary' }),
    h('h3', {}, 'Or load it and ask'),
    h('div', { class: 'questions' }, QUESTIONS.map(question => button(question.title, () => load(question)))))
}
