import type { VNode } from 'preact'
import { addressPrefixOf, type Chain } from '../chain'
import { Disclosure, FileButton, visible } from '../components/basics'
import { ChainFields } from '../components/chain-picker'
import { EvidenceSigning } from '../components/evidence'
import { LedgerMessage, LedgerPath } from '../components/ledger'
import { NoReview, type SignerProps } from '../components/signing'
import { type OpenFile, openFile } from '../input'
import { type ChainChoice, choiceGap } from '../network'
import { SignByMetadata } from './sign-by-metadata'

/** What is to be signed: a call's hex, or else a request file, which may have evidence. */
export interface Subject {
  call: string
  request?: OpenFile
  evidence?: OpenFile
  code?: OpenFile
}

interface Props extends SignerProps {
  chain?: Chain
  choice: ChainChoice
  subject: Subject
  onSubject(subject: Subject): void
}

const FILES = [
  ['request', 'Open a request file'],
  ['evidence', 'Open its evidence'],
  ['code', 'Open the code, if it is kept apart'],
] as const

function Files({ subject, onSubject }: Pick<Props, 'subject' | 'onSubject'>): VNode {
  return (
    <div class="actions">
      {FILES.filter(([kind]) => kind !== 'code' || subject.evidence).map(([kind, label]) => {
        const set = (file?: OpenFile): void => onSubject({ ...subject, call: '', [kind]: file })
        return (
          <span class="actions" key={kind}>
            <FileButton label={label} onFile={(file) => set(openFile(file))} />
            {subject[kind] && (
              <button type="button" class="quiet" onClick={() => set()}>
                Close {visible(subject[kind].name)}
              </button>
            )}
          </span>
        )
      })}
    </div>
  )
}

function Transaction({ chain, choice, subject, onSubject, ...signer }: Props): VNode {
  const { call, request, evidence, code } = subject
  const files = <Files subject={subject} onSubject={onSubject} />
  if (chain && !evidence)
    return (
      <SignByMetadata
        {...{ chain, call, files }}
        file={request}
        onCall={(call) => onSubject({ call })}
        {...signer}
      />
    )
  const gap = choiceGap(choice)
  return (
    <div class="page">
      <section class="card fields">
        <h2>What to sign</h2>
        {files}
        <ChainFields choice={choice} hint="as you know it, not as the request says" needsGenesis />
      </section>
      <div class="fields">
        {request && evidence && !gap ? (
          <EvidenceSigning {...{ request, evidence, code, choice }} {...signer} />
        ) : (
          <NoReview
            gap={
              gap ??
              (evidence
                ? 'Open the request that this evidence is for.'
                : 'Open a request and its evidence. To sign without evidence, open metadata first.')
            }
            {...signer}
          />
        )}
      </div>
    </div>
  )
}

export function Sign(props: Props): VNode {
  return (
    <LedgerPath>
      <Transaction {...props} />
      <div class="page sequel">
        <section class="card fields">
          <Disclosure label="Sign a message on a Ledger">
            <LedgerMessage prefix={addressPrefixOf(props.chain, props.choice.genesisHash.value)} />
          </Disclosure>
        </section>
      </div>
    </LedgerPath>
  )
}
