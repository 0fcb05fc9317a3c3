// npm run fuzz -- [count] [seed]
import { fuzz } from './fuzzer'

const [count = '1000000', seed = '1'] = process.argv.slice(2)
const corpus = process.env.SUBSCALE_CORPUS
console.log(`Fuzzing ${count} inputs with seed ${seed}, ${corpus ? 'with' : 'without'} the corpus`)
const onProgress = (done) =>
  console.log(`${done} done, heap ${Math.round(process.memoryUsage().heapUsed / 2 ** 20)} MB`)
console.table(await fuzz({ count: Number(count), seed, corpus, onProgress }))
console.log('Only results and SubscaleErrors, and the back ends agreed.')
