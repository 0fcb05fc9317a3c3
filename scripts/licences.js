import { readdirSync, readFileSync } from 'node:fs'

/** The licence of a package that has it only as the comment at the top of its code. */
function headerOf(folder) {
  const { main } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const [header] = /^.*?IN THE SOFTWARE\.\n/s.exec(readFileSync(`${folder}/${main}`, 'utf8'))
  return header.replace(/^\/\/ ?/gm, '')
}

/** Bundled packages ask that their licence travels with them. Those with the same terms share one copy. */
export function licencesOf({ inputs }) {
  const packages = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  )
  const folders = ['.', ...new Set(packages.sort())]
  const holdersByTerms = new Map()
  for (const folder of folders) {
    // Of a package under two licences, that is the MIT one.
    const file = readdirSync(folder).findLast((entry) => /^licen[cs]e/i.test(entry))
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : headerOf(folder)
    const start = text.indexOf('Permission is hereby granted')
    const terms = text.slice(Math.max(start, 0)).replace(/\s+/g, ' ').replace(/[“”']/g, '"').trim()
    const holder = `${folder === '.' ? 'subscale' : folder.replace('node_modules/', '')}: ${text.slice(0, Math.max(start, 0)).replace(/\s+/g, ' ')}`
    holdersByTerms.set(terms, [...(holdersByTerms.get(terms) ?? []), holder])
  }
  return [...holdersByTerms].map(([terms, holders]) => `${holders.join('\n')}\n\n${terms}`).join('\n\n')
}
