import { readdirSync, readFileSync } from 'node:fs'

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
    const text = readFileSync(`${folder}/${file}`, 'utf8')
    const start = text.indexOf('Permission is hereby granted')
    const terms = text.slice(Math.max(start, 0)).replace(/\s+/g, ' ').replace(/[“”']/g, '"').trim()
    const holder = `${folder === '.' ? 'subscale' : folder.replace('node_modules/', '')}: ${text.slice(0, Math.max(start, 0)).replace(/\s+/g, ' ')}`
    holdersByTerms.set(terms, [...(holdersByTerms.get(terms) ?? []), holder])
  }
  return [...holdersByTerms].map(([terms, holders]) => `${holders.join('\n')}\n\n${terms}`).join('\n\n')
}
