import { type Context, createContext } from 'preact'

/** Whether the view is the one on the screen. Hidden views stay alive, but must not keep a camera on. */
export const ShownContext: Context<boolean> = createContext(true)
