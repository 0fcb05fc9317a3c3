// Reads QR codes from picture files and from a camera.

import { fail } from '../core/errors'
import { readQr } from '../devices/qr'

/** The longer side in pixels. A photo is tried at each, since its noise and moiré differ with the scale. */
const PICTURE_SIDES = [2400, 1200, 600]
const CAMERA_SIDE = 1920
const PAUSE_MS = 30

function pixelsOf(source: CanvasImageSource, width: number, height: number, side: number): ImageData {
  const scale = Math.min(1, side / Math.max(width, height))
  const [w, h] = [width, height].map((length) => Math.ceil(length * scale))
  const canvas = Object.assign(document.createElement('canvas'), { width: w, height: h })
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D
  // What is transparent would read as black.
  context.fillStyle = '#fff'
  context.fillRect(0, 0, w, h)
  context.drawImage(source, 0, 0, w, h)
  return context.getImageData(0, 0, w, h)
}

export async function codeInPicture(file: File): Promise<Uint8Array> {
  const picture = await createImageBitmap(file).catch(() =>
    fail('invalid-value', 'This is no picture that the browser can open'),
  )
  try {
    for (const side of PICTURE_SIDES) {
      const code = readQr(pixelsOf(picture, picture.width, picture.height, side), {
        effort: 8,
        timeLimit: 1000,
      })
      if (code) return code
    }
    return fail('not-found', 'No QR code can be read in this picture')
  } finally {
    picture.close()
  }
}

const NO_CAMERA = 'No camera was found. Connect one'
const CAMERA_ADVICE: Record<string, string> = {
  NotAllowedError: "The camera was denied. Allow it for this page in the browser's settings",
  NotFoundError: NO_CAMERA,
  NotReadableError: 'The camera does not start. Close other programs that use it',
}

const cameraFails = (advice: string): never => fail('device-refused', `${advice}, or open pictures instead`)

async function openCamera(): Promise<MediaStream> {
  if (!navigator.mediaDevices?.getUserMedia)
    cameraFails('The browser gives this page no camera. Open the page from a file')
  return navigator.mediaDevices
    .getUserMedia({ video: { facingMode: 'environment', width: { ideal: 1280 }, height: { ideal: 720 } } })
    .catch(({ name }: Error) => cameraFails(CAMERA_ADVICE[name] ?? `The camera failed (${name}). Try again`))
}

/** Shows the camera in `video` and reports each code that it sees, until `signal` aborts. */
export async function watchCamera(
  video: HTMLVideoElement,
  onCode: (code: Uint8Array) => void,
  signal: AbortSignal,
): Promise<void> {
  const stream = await openCamera()
  try {
    video.srcObject = stream
    while (!signal.aborted) {
      if (!stream.active) cameraFails('The camera has stopped. Connect it again')
      const { readyState, videoWidth, videoHeight } = video
      const hasPicture = readyState >= video.HAVE_CURRENT_DATA && videoWidth > 0
      const code =
        hasPicture && readQr(pixelsOf(video, videoWidth, videoHeight, CAMERA_SIDE), { timeLimit: 80 })
      if (code) onCode(code)
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS))
    }
  } finally {
    for (const track of stream.getTracks()) track.stop()
  }
}
