import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { satisfies } from 'semver'
import { expect, it } from 'vitest'
import { ROOT } from './support/project'

it('every package that `npm ci` installs takes our lowest Node', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'))
  const lowest = `${packages[''].engines.node.slice(2)}.0`
  const refusing = Object.entries(packages).filter(
    ([, { engines, optional }]) => !optional && !satisfies(lowest, engines?.node ?? '*'),
  )
  expect(refusing.map(([name]) => name)).toEqual([])
})
