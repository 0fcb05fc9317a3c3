const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/** Entrants take turns, so that a busy moment on the machine falls on all of them alike. */
export async function medianOfRounds(rounds, entrants, sample) {
  const samples = entrants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [index, entrant] of entrants.entries()) samples[index].push(await sample(entrant))
  }
  return samples.map(median)
}
