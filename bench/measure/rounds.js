/**
 * Entrants take turns, so that a busy moment on the machine falls on all of them alike. Such moments only
 * ever slow a round, so each entrant's best one counts.
 */
export async function bestOfRounds(rounds, entrants, sample, best = Math.min) {
  const samples = entrants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [index, entrant] of entrants.entries()) samples[index].push(await sample(entrant))
  }
  return samples.map((figures) => best(...figures))
}
