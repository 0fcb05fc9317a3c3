import type { ComponentChildren, VNode } from 'preact'
import { useErrorBoundary, useId, useState } from 'preact/hooks'
import { messageOf } from '../attempt'

/** Shows characters that could hide or reorder text as escapes. */
export const visible = (text: string): string =>
  text.replace(/[^\P{Cc}\n]|\p{Cf}/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`)

export function Problem({ children }: { children?: string }): VNode | null {
  return children ? (
    <p class="problem" role="alert">
      {children}
    </p>
  ) : null
}

export function Warning({ children }: { children?: string }): VNode | null {
  return children ? (
    <p class="warning">
      <strong>Warning:</strong> {children}
    </p>
  ) : null
}

export const Working = ({ children }: { children: string }): VNode => (
  <p class="note working" role="status">
    <progress aria-hidden="true" />
    {visible(children)}
  </p>
)

/** Keeps one broken type from taking the whole page with it. */
export function Guard({ children }: { children: ComponentChildren }): VNode {
  const [error] = useErrorBoundary()
  return error ? <Problem>{messageOf(error)}</Problem> : <div class="guard">{children}</div>
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  )
}

export function Docs({ lines }: { lines: readonly string[] }): VNode {
  const paragraphs = visible(lines.map((line) => line.trim().replace(/^# <\/?weight>$/, '')).join('\n'))
    .trim()
    .split(/\n{2,}/)
    // Link definitions point into Rust's own docs, which are not here.
    .filter((paragraph) => paragraph && !/^\[[^\]]+\]: /.test(paragraph))
  const flowed = (paragraph: string): string =>
    paragraph
      .replace(/\n(?![-*#]|\d\.)/g, ' ')
      .replace(/^#+ /gm, '')
      .replace(/\[(`[^`]+`)\]/g, '$1')
  return (
    <div class="docs">
      {paragraphs.map((paragraph) => (
        <p key={paragraph}>
          {flowed(paragraph)
            .split(/`([^`]+)`/)
            .map((part, i) => (i % 2 ? <code key={part}>{part}</code> : part))}
        </p>
      ))}
    </div>
  )
}

interface TextFieldProps {
  label: string
  value: string
  onChange(value: string): void
  hint?: string
  placeholder?: string
  problem?: string
  warning?: string
  /** How the text was understood. */
  echo?: string
  secret?: boolean
  numeric?: boolean
  onEnter?(): void
}

export function TextField({
  label,
  value,
  onChange,
  hint,
  placeholder,
  problem,
  warning,
  echo,
  secret,
  numeric,
  onEnter,
}: TextFieldProps): VNode {
  const id = useId()
  return (
    <div class="field">
      <Label id={id} label={label} hint={hint} />
      <input
        id={id}
        type={(secret ? 'password' : 'text') as 'text'}
        inputMode={numeric ? 'numeric' : undefined}
        value={value}
        placeholder={placeholder}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={Boolean(problem)}
        aria-describedby={problem || warning || echo ? `${id}-remark` : undefined}
        onInput={(event) => onChange(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && onEnter?.()}
      />
      {(problem || warning || echo) && (
        <div id={`${id}-remark`} class="fields tight">
          <Problem>{problem}</Problem>
          <Warning>{warning}</Warning>
          {echo && <p class="muted">{echo}</p>}
        </div>
      )}
    </div>
  )
}

export function Label({ id, label, hint }: { id: string; label: string; hint?: string }): VNode {
  return (
    <div class="caption">
      <label for={id}>{visible(label)}</label>
      {hint && <span class="hint">{visible(hint)}</span>}
    </div>
  )
}

interface ChoiceProps {
  label: string
  value: string
  options: readonly string[]
  onChange(value: string): void
  hint?: string
}

export function Choice({ label, value, options, onChange, hint }: ChoiceProps): VNode {
  const id = useId()
  return (
    <div class="field">
      <Label id={id} label={label} hint={hint} />
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {value === '' && <option value="">Choose…</option>}
        {options.map((option) => (
          <option key={option} value={option}>
            {visible(option)}
          </option>
        ))}
      </select>
    </div>
  )
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: string
  checked: boolean
  onChange(checked: boolean): void
}): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {visible(label)}
    </label>
  )
}

/** What is inside exists only while it is ticked. */
export function Disclosure({ label, children }: { label: string; children: ComponentChildren }): VNode {
  const [open, setOpen] = useState(false)
  return (
    <>
      <Check label={label} checked={open} onChange={setOpen} />
      {open && children}
    </>
  )
}

export function FileButton({
  label,
  onFile,
  onFiles,
  accept,
  primary,
}: {
  label: string
  onFile?(file: File): void
  /** Lets several be chosen at once. */
  onFiles?(files: File[]): void
  accept?: string
  primary?: boolean
}): VNode {
  return (
    <label class={`button${primary ? ' primary' : ''}`}>
      {label}
      <input
        type="file"
        class="unseen"
        accept={accept}
        multiple={Boolean(onFiles)}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])]
          if (files.length) {
            onFile?.(files[0])
            onFiles?.(files)
          }
          // Choosing the same file again should count too.
          currentTarget.value = ''
        }}
      />
    </label>
  )
}

/** A browser stalls on laying out megabytes. */
const LONGEST_OUTPUT = 100_000

export function Output({
  label,
  text,
  children,
}: {
  label: string
  text: string
  children?: ComponentChildren
}): VNode {
  const id = useId()
  const [copied, setCopied] = useState<{ text: string; verdict: string }>()
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text)
      setCopied({ text, verdict: 'Copied' })
    } catch {
      setCopied({ text, verdict: 'Select the text to copy it' })
    }
  }
  return (
    <div class="field">
      <Label id={id} label={label} />
      <output id={id} aria-live="off">
        {text.length > LONGEST_OUTPUT ? `Too long to show: ${text.length} characters` : text}
      </output>
      <div class="actions">
        {children}
        <button type="button" onClick={copy}>
          {copied?.text === text ? copied.verdict : 'Copy'}
        </button>
      </div>
    </div>
  )
}
