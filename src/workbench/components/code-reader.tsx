import type { VNode } from 'preact'
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks'
import { attempt, messageOf, settled } from '../attempt'
import { codeInPicture, watchCamera } from '../pictures'
import { ShownContext } from '../shown'
import { FileButton, Problem, visible } from './basics'

interface Props {
  /** As in "Scan the reply". */
  what: string
  /** Whether that was the last code needed. What it throws is shown, and the reading goes on. */
  onCode(code: Uint8Array): boolean
}

const LISTED_FILES = 3

/** Reads QR codes from the camera and from picture files. Nothing is reported once it has left the page. */
export function CodeReader({ what, onCode }: Props): VNode {
  const isShown = useContext(ShownContext)
  const [isFilming, setFilming] = useState(false)
  const [problems, setProblems] = useState<string[]>([])
  const video = useRef<HTMLVideoElement>(null)
  const latest = useRef<Props['onCode']>(undefined)
  useLayoutEffect(() => {
    latest.current = onCode
    return () => {
      latest.current = undefined
    }
  }, [onCode])

  function take(code: Uint8Array): boolean {
    const isDone = latest.current?.(code) ?? true
    if (isDone) setFilming(false)
    return isDone
  }

  useLayoutEffect(() => {
    if (!isShown) setFilming(false)
    if (!isShown || !video.current) return
    const stop = new AbortController()
    const see = (code: Uint8Array): void => {
      const { value: isDone, error } = attempt(() => take(code))
      setProblems(error ? [error] : [])
      if (isDone) stop.abort()
    }
    setProblems([])
    watchCamera(video.current, see, stop.signal).catch((error) => {
      if (stop.signal.aborted) return
      setProblems([messageOf(error)])
      setFilming(false)
    })
    return () => stop.abort()
  }, [isFilming, isShown])

  async function readFiles(files: File[]): Promise<void> {
    const found: string[] = []
    for (const file of files) {
      const { value: isDone, error } = await settled(codeInPicture(file).then(take))
      if (isDone) return setProblems([])
      if (error) found.push(`${visible(file.name)}: ${error}`)
    }
    const more = found.length - LISTED_FILES
    setProblems(more > 0 ? [...found.slice(0, LISTED_FILES), `${more} more could not be used.`] : found)
  }

  return (
    <div class="fields tight">
      <div class="actions">
        <button type="button" onClick={() => setFilming(!isFilming)}>
          {isFilming ? 'Stop the camera' : `Scan ${what}`}
        </button>
        <FileButton label={`Open pictures of ${what}`} accept="image/*" onFiles={readFiles} />
      </div>
      {isFilming && <video ref={video} class="camera" aria-label="Camera" autoplay muted playsInline />}
      {problems.map((problem) => (
        <Problem key={problem}>{problem}</Problem>
      ))}
    </div>
  )
}
