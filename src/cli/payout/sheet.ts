// A spreadsheet's rows, however it was saved as text.

import { CsvError, parse } from 'csv-parse/sync'
import { decodeText } from '../../core/text'
import { refuse } from '../failure'

export interface Row {
  /** The line of the file on which the row starts. */
  line: number
  cells: string[]
}

export interface Sheet {
  separator: string
  /** Without the empty ones. */
  rows: Row[]
}

const SEPARATORS = [',', ';', '\t', '|']
/** Zip, as xlsx, ods and Numbers are, and the container of xls. */
const WORKBOOK = /^(504b0304|d0cf11e0)/

function textOf(bytes: Uint8Array): string {
  if (WORKBOOK.test(Buffer.from(bytes.subarray(0, 4)).toString('hex')))
    refuse('This is a workbook (xlsx, xls or ods) or an archive, not CSV. Save the sheet as CSV')
  // Addresses and digits are the same in every code page, so a wrong guess can only garble a name.
  const text = decodeText(bytes) ?? new TextDecoder('windows-1252').decode(bytes)
  if (text.includes('\0') || /^\s*(%PDF|\{\\rtf|<\?xml|<!doctype|<html)/i.test(text))
    refuse('This is not CSV text. Save the sheet as CSV in UTF-8')
  return text.replace(/\r*\n|\r/g, '\n')
}

/** The one that stands beside the addresses, since names and amounts may hold any of the others. */
function separatorOf(text: string): string {
  const lines = text.replace(/["']|[^\S\t\n]|\p{Cf}/gu, '').split('\n')
  const counts = SEPARATORS.map(
    (separator) =>
      lines.filter(
        (line) => line.includes(separator) && line.split(separator).some((cell) => /^\w{32,}$/.test(cell)),
      ).length,
  )
  const most = Math.max(...counts)
  if (!most) return SEPARATORS.findLast((separator) => text.includes(separator)) ?? ','
  if (counts.indexOf(most) !== counts.lastIndexOf(most))
    refuse('The file mixes separators. Use one, or name it in a first line such as sep=;')
  return SEPARATORS[counts.indexOf(most)]
}

/** A spreadsheet keeps digits as text behind an apostrophe, or as `="…"`. */
const tidy = (cell: string): string =>
  cell
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^=?"(.*)"$|^'(\w[^']*)'?$/, '$1$2')
    .trim()

export function readSheet(bytes: Uint8Array): Sheet {
  const whole = textOf(bytes)
  const declared = /^"?sep=([^\w\n"])"?[,;\t ]*(?=\n)/i.exec(whole)
  const text = whole.slice(declared?.[0].length)
  const separator = declared?.[1] ?? separatorOf(text)
  const rows: Row[] = []
  let line = 1
  const addRow = (cells: string[]): null => {
    const row = { line, cells: cells.map(tidy) }
    if (row.cells.some(Boolean)) rows.push(row)
    if (cells.some((cell) => cell.includes('\n') && /[a-z\d]{32}/i.test(cell) && /[\s,;|]/.test(cell.trim())))
      refuse(`line ${line}: a quoted cell runs over several lines and takes in an address. Check its quotes`)
    line += cells.join('').split('\n').length
    return null
  }
  try {
    // The parser would keep a quote that has a space after it.
    parse(text.replace(/"[ \xa0]+(?=[,;\t|]|$)/gm, '"'), {
      delimiter: separator,
      record_delimiter: '\n',
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: addRow,
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    refuse(`line ${line}: a quote is not closed, or is misplaced`)
  }
  return { separator, rows }
}
