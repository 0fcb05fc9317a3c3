export function setup() {
  if (!process.env.SUBSCALE_CORPUS) console.log('The corpus tests are skipped: SUBSCALE_CORPUS is not set.')
}
