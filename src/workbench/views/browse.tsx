import type { VNode } from 'preact'
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { Hex } from '../../index'
import type { Item } from '../../metadata/items'
import { type Chain, KINDS } from '../chain'
import { Docs, Empty, Guard, Problem, visible } from '../components/basics'
import { ItemView } from './item'

const MAX_RESULTS = 100

const simplify = (text: string): string => text.toLowerCase().replaceAll('_', '')

type Place = { group: string; item?: Item }

function Results({
  items,
  query,
  place,
  go,
}: {
  items: readonly Item[]
  query: string
  place?: Place
  go(place: Place): void
}): VNode {
  const names = useMemo(() => items.map(({ group, name }) => simplify(`${group}.${name}`)), [items])
  const words = simplify(query).split(/\s+/)
  const found = items.filter((_, i) => words.every((word) => names[i].includes(word)))
  return (
    <>
      <h3 aria-live="polite">{found.length ? `${found.length} found` : 'Nothing has that name'}</h3>
      {found.slice(0, MAX_RESULTS).map((item) => (
        <button
          type="button"
          key={`${item.kind} ${item.group} ${item.name}`}
          aria-current={item === place?.item}
          onClick={() => go({ group: item.group, item })}
        >
          <span>
            <span class="muted">{visible(item.group)}.</span>
            <wbr />
            {visible(item.name)}
          </span>
          <span class="badge">{item.kind}</span>
        </button>
      ))}
      {found.length > MAX_RESULTS && <p class="muted">Type more to narrow these down.</p>}
    </>
  )
}

function GroupView({ chain, group, go }: { chain: Chain; group: string; go(place: Place): void }): VNode {
  const { pallets, apis } = chain.description
  const items = chain.items.filter((item) => item.group === group)
  return (
    <>
      <h2 tabIndex={-1}>{visible(group)}</h2>
      <Docs lines={[...pallets, ...apis].find(({ name }) => name === group)?.docs ?? []} />
      {items.length === 0 && <p class="note">It has no calls, storage, events, errors or constants.</p>}
      {Object.entries(KINDS)
        .filter(([kind]) => items.some((item) => item.kind === kind))
        .map(([kind, title]) => (
          <section class="card list" key={kind}>
            <h3>{title}</h3>
            {items
              .filter((item) => item.kind === kind)
              .map((item) => (
                <button type="button" key={item.name} onClick={() => go({ group, item })}>
                  <span class="key">{visible(item.name)}</span>
                  <span class="muted summary">
                    {visible(
                      item.docs
                        .slice(0, 2)
                        .join(' ')
                        .replace(/[`[\]]/g, ''),
                    )}
                  </span>
                </button>
              ))}
          </section>
        ))}
    </>
  )
}

export function Browse({ chain, onSign }: { chain: Chain; onSign(call: Hex): void }): VNode {
  const [query, setQuery] = useState('')
  const [place, go] = useState<Place>()
  const page = useRef<HTMLElement>(null)
  // The keyboard follows the view to what was opened.
  useEffect(() => {
    if (!place) return
    page.current?.querySelector('h2')?.focus({ preventScroll: true })
    window.scrollTo(0, 0)
  }, [place])
  const { pallets, apis, problems } = chain.description
  const groupList = (title: string, groups: readonly { name: string }[]): VNode | false =>
    groups.length > 0 && (
      <>
        <h3>{title}</h3>
        {groups
          .map(({ name }) => name)
          .sort()
          .map((name) => (
            <button
              type="button"
              key={name}
              aria-current={name === place?.group}
              onClick={() => go({ group: name })}
            >
              {visible(name)}
            </button>
          ))}
      </>
    )
  return (
    <div class={`browse${place ? ' opened' : ''}`}>
      <nav aria-label="Pallets and items">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search calls, storage, events…"
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <div class="list">
          {query.trim() ? (
            <Results items={chain.items} query={query.trim()} place={place} go={go} />
          ) : (
            [groupList('Pallets', pallets), groupList('Runtime APIs', apis)]
          )}
        </div>
      </nav>
      <article ref={page}>
        {place && (
          <div class="actions crumbs">
            <button type="button" class="quiet narrow" onClick={() => go(undefined)}>
              ‹ {query.trim() ? 'Results' : 'All pallets'}
            </button>
            {place.item && (
              <button type="button" class="quiet" onClick={() => go({ group: place.group })}>
                ‹ {visible(place.group)}
              </button>
            )}
          </div>
        )}
        <Guard key={`${place?.group} ${place?.item?.kind} ${place?.item?.name}`}>
          {place?.item ? (
            <ItemView runtime={chain.runtime} item={place.item} onSign={onSign} />
          ) : place ? (
            <GroupView chain={chain} group={place.group} go={go} />
          ) : (
            <Empty title={visible(chain.title)}>
              <p>
                {pallets.length} pallets, in metadata v{chain.runtime.metadataVersion}. Pick one, or search
                for a call such as “transfer”.
              </p>
              {problems.map((problem) => (
                <Problem key={problem}>{problem}</Problem>
              ))}
            </Empty>
          )}
        </Guard>
      </article>
    </div>
  )
}
