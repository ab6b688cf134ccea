import { Anchor, Button, Group, Loader, MultiSelect, Text, TextInput } from '@mantine/core';
import { messageNumbers, Refusal, type TextHit } from '@redress/model';
import { IconArmchair, IconSearch, IconSearchOff } from '@tabler/icons-react';
import { useRef, type KeyboardEvent } from 'react';
import { Link } from 'wouter';
import { paths } from '../paths.js';
import { useSchemas } from '../server/definitions.js';
import { useIdentity } from '../session/session.js';
import { useCommands } from '../shell/commands.js';
import { Frame } from '../ui/frame.js';
import { MessageList } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { TokenPager } from '../ui/paging.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { counted } from '../ui/wording.js';
import { ExtractLine } from './extract-line.js';
import classes from './search.module.css';
import { isSearchable, useTextSearch } from './text-search.js';

const Hit = ({ hit: { schema, entryId, title, weight, extracts } }: { hit: TextHit }) => (
  <li className={classes.hit}>
    <Anchor component={Link} href={paths.entry(schema, entryId)} fw={600} className="verbatim">
      {title || entryId}
    </Anchor>
    <Text c="dimmed" size="xs" className="verbatim">
      {schema} · {entryId} · Weight {weight}
    </Text>
    {extracts.map((extract, at) => (
      <ExtractLine key={at} extract={extract} />
    ))}
  </li>
);

function Obstacle({ error, retry }: { error: unknown; retry: () => unknown }) {
  const { administrator } = useIdentity();
  const number = error instanceof Refusal ? error.number : undefined;
  const remedy = (label: string, page: string) =>
    administrator && (
      <Button component={Link} href={paths.admin(page)} variant="default">
        {label}
      </Button>
    );
  const otherwise = 'The list of each schema can still be searched.';
  if (number === messageNumbers.fullTextOff) {
    return (
      <Empty icon={IconSearchOff} title="The full-text index is off" action={remedy('Go to full text', 'full-text')}>
        An administrator can turn it on. {otherwise}
      </Empty>
    );
  }
  if (number === messageNumbers.noFullTextLicence) {
    return (
      <Empty icon={IconArmchair} title="You have no full-text seat" action={remedy('Go to the seats', 'seats')}>
        This search needs one. Either you have not been given one, or all the shared ones are taken. {otherwise}
      </Empty>
    );
  }
  return <Failure error={error} onRetry={retry} />;
}

/** The arrow keys go from the box through the hits. */
function step(event: KeyboardEvent<HTMLElement>): void {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('[name=q], li a')];
  const at = stops.findIndex((stop) => stop === event.target);
  if (by === undefined || at < 0 || event.nativeEvent.isComposing) return;
  event.preventDefault();
  stops[at + by]?.focus();
}

/** `q` is the text, each `in` a schema, and each `after` the token of a page that was turned. */
export default function SearchPage() {
  const query = usePageQuery();
  const [text, schemas, tokens] = [query.text('q'), query.params.getAll('in'), query.params.getAll('after')];
  const { data, error, refetch, isBehind } = useTextSearch({ text, schemas, pageToken: tokens.at(-1), count: true });
  const offered = (useSchemas().data ?? []).filter(({ shape }) => shape.kind === 'regular').map(({ name }) => name);
  const box = useRef<HTMLInputElement>(null);
  useCommands([{ label: 'Change the search', icon: IconSearch, keys: '/', run: () => box.current?.select() }]);

  function turn(after: readonly string[]) {
    query.change({ after });
    scrollTo(0, 0);
  }
  const everywhere = schemas.length > 0 && (
    <Button variant="default" onClick={() => query.change({ in: [], after: [] })}>
      Search all schemas
    </Button>
  );

  return (
    <Page title="Search" width="narrow">
      <div style={{ display: 'contents' }} onKeyDown={step}>
        <Group role="search" gap="xs" align="start">
          <TextInput
            ref={box}
            name="q"
            type="search"
            autoComplete="off"
            autoFocus
            aria-label="Words to search for"
            placeholder='Words, or a "phrase"'
            leftSection={isBehind ? <Loader size={14} aria-hidden /> : <IconSearch size={16} />}
            flex="3 1 260px"
            value={text}
            onChange={({ target }) => query.change({ q: target.value, after: [] }, { replace: true })}
            onKeyDown={({ key }) => key === 'Enter' && isSearchable(text) && !isBehind && void refetch()}
          />
          <MultiSelect
            aria-label="Schemas to search"
            placeholder={schemas.length === 0 ? 'All schemas' : undefined}
            searchable
            limit={200}
            nothingFoundMessage="Nothing matches"
            flex="2 1 200px"
            data={[...new Set([...offered, ...schemas])]}
            value={schemas}
            onChange={(chosen) => query.change({ in: chosen, after: [] })}
          />
        </Group>
        <Text role="status" fw={500} mih={22} aria-busy={isBehind}>
          {data?.total ? counted(data.total, 'entry', 'entries') : ''}
        </Text>
        <MessageList messages={data?.messages ?? []} />
        {!isSearchable(text) && (
          <Empty icon={IconSearch} title="Search the text of all entries">
            An entry must have every word, in any of its forms. Double quotes make a phrase, and * ends the start of a
            word.
          </Empty>
        )}
        {error && <Obstacle error={error} retry={refetch} />}
        {!data && !error && isSearchable(text) && <Loading />}
        {data?.hits.length === 0 && (
          <Empty icon={IconSearchOff} title="No entry has these words" action={everywhere}>
            Only the fields that are indexed for full text are searched.
          </Empty>
        )}
        {data && data.hits.length > 0 && (
          <Frame>
            <ol aria-label="Hits, best first" className={classes.hits}>
              {data.hits.map((hit) => (
                <Hit key={`${hit.schema} ${hit.entryId}`} hit={hit} />
              ))}
            </ol>
          </Frame>
        )}
      </div>
      <TokenPager tokens={tokens} next={isBehind ? undefined : data?.nextPageToken} onChange={turn} />
    </Page>
  );
}
