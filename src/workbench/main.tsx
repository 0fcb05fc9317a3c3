import { render } from 'preact'
import { App } from './app'
import { serveJobs } from './jobs'
import { setWorkerScript } from './worker'

if (typeof document === 'undefined') serveJobs()
else {
  setWorkerScript((document.currentScript as HTMLScriptElement).text)
  render(<App />, document.getElementById('app') as HTMLElement)
}
