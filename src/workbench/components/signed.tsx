import type { VNode } from 'preact'
import { useEffect, useMemo, useRef } from 'preact/hooks'
import { encodeQR } from 'qr'
import type { SignedExtrinsic } from '../../index'
import { attempt } from '../attempt'
import { download } from '../download'
import { Output } from './basics'
import { QrCode } from './qr-code'

function HexCode({ text }: { text: string }): VNode {
  const code = useMemo(() => attempt(() => encodeQR(text, 'raw', { border: 4, ecc: 'low' })).value, [text])
  if (!code) return <p class="note">This is too long for one QR code. Take it as hex or as a file.</p>
  return <QrCode modules={code} label="QR code of the signed extrinsic" />
}

export function Signed({ hex, hash }: SignedExtrinsic): VNode {
  const title = useRef<HTMLHeadingElement>(null)
  // It appears below the review, which may end at the foot of the screen.
  useEffect(() => {
    title.current?.scrollIntoView({ block: 'center' })
  }, [])
  return (
    <section class="card fields">
      <h2 ref={title}>Signed</h2>
      <Output label="Signed extrinsic" text={hex}>
        <button type="button" onClick={() => download('signed.hex', `${hex}\n`)}>
          Save as a file
        </button>
      </Output>
      <Output label="Hash" text={hash} />
      <HexCode text={hex} />
    </section>
  )
}
