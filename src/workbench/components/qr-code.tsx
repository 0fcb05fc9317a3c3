import type { VNode } from 'preact'
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks'
import { qrModules } from '../../devices/qr'
import { ShownContext } from '../shown'

const FRAME_MS = 250

export function QrCode({ modules, label }: { modules: boolean[][]; label: string }): VNode {
  const path = modules.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('')
  return (
    <svg
      class="qr"
      viewBox={`0 0 ${modules.length} ${modules.length}`}
      role="img"
      aria-label={label}
      shape-rendering="crispEdges"
    >
      <path d={path} />
    </svg>
  )
}

/** One code of raw bytes, or several in a loop. */
export function QrFrames({ frames, label }: { frames: readonly Uint8Array[]; label: string }): VNode {
  const [step, setStep] = useState(0)
  const [isPaused, setPaused] = useState(false)
  const moves = useContext(ShownContext) && frames.length > 1 && !isPaused
  const advance = (): void => setStep((last) => last + 1)
  useEffect(() => {
    if (!moves) return
    const timer = setInterval(advance, FRAME_MS)
    return () => clearInterval(timer)
  }, [moves])
  const box = useRef<HTMLDivElement>(null)
  // A camera needs all of it, and it may appear at the foot of the screen.
  useEffect(() => {
    box.current?.scrollIntoView({ block: 'center' })
  }, [])
  const at = step % frames.length
  const modules = useMemo(() => qrModules(frames[at]), [frames[at]])
  return (
    <div class="fields tight frames" ref={box}>
      <QrCode modules={modules} label={label} />
      {frames.length > 1 && (
        <div class="actions">
          <span class="muted">
            Frame {at + 1} of {frames.length}
          </span>
          <button type="button" onClick={() => setPaused(!isPaused)}>
            {isPaused ? 'Play' : 'Pause'}
          </button>
          <button type="button" disabled={!isPaused} onClick={advance}>
            Next frame
          </button>
        </div>
      )}
    </div>
  )
}
