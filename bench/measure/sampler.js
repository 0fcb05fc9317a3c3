/** Results land here, where the optimiser cannot prove them unused. */
export let lastResult

function pass(run, inputs) {
  for (const input of inputs) {
    const result = run(input)
    // Reading a character makes the engine finish a string that it had only promised to join.
    lastResult = typeof result === 'string' ? result.charCodeAt(0) : result
  }
}

/** Repeats the task for `duration` milliseconds. Making its inputs is not timed. */
export function sample(task, duration) {
  const deadline = performance.now() + duration
  let [elapsed, passes, items] = [0, 0, 0]
  do {
    const inputs = task.inputs()
    const start = performance.now()
    pass(task.run, inputs)
    elapsed += performance.now() - start
    passes += 1
    items += inputs.length
  } while (performance.now() < deadline)
  return { passes, perPass: elapsed / passes, perItem: elapsed / items }
}

export function check(task) {
  for (const input of task.inputs()) task.check(task.run(input), input)
}

/** Checks the answers twice, since a library may change to other code once it is hot. */
export function warmUp(task) {
  check(task)
  sample(task, task.warmUpMs ?? 400)
  check(task)
}
