import { Badge, Stack, Text } from '@mantine/core';
import { DefinitionLink } from '../definition-link.js';
import { InPortions } from '../../ui/in-portions.js';
import { kinds } from '../kinds.js';
import classes from './insight.module.css';
import type { Lane, Stop } from './lanes.js';

function StopItem({ stop, lead }: { stop: Stop; lead?: string }) {
  const { icon: Icon, noun } = kinds[stop.kind];
  return (
    <li>
      <div className={classes.named}>
        {lead !== undefined && <span className={classes.lead}>{lead}</span>}
        <Icon size={15} role="img" aria-label={noun} />
        <span>
          <DefinitionLink kind={stop.kind} name={stop.name} />{' '}
          {stop.disabled && (
            <Badge color="gray" component="span">
              Disabled
            </Badge>
          )}{' '}
          <Text span c="dimmed" size="xs">
            {stop.note}
          </Text>
        </span>
      </div>
      {stop.branches.length > 0 && (
        <ul className={classes.branches}>
          {stop.branches.map(({ label, stop: next }, at) => (
            <StopItem key={at} stop={next} lead={label} />
          ))}
        </ul>
      )}
    </li>
  );
}

/** All that the diagram of a lane shows, as text. */
export const LaneList = ({ lane, stops }: { lane: Lane; stops: readonly Stop[] }) => (
  <Stack gap="xs">
    {stops.length === 0 ? (
      <Text c="dimmed">No filter runs on this operation.</Text>
    ) : (
      <InPortions items={stops}>
        {(shown) => (
          <ol className={`${classes.rows} ${classes.padded}`} aria-label={`Workflow for ${lane.label}`}>
            {shown.map((stop, at) => (
              <StopItem key={at} stop={stop} lead={stop.order?.toString()} />
            ))}
          </ol>
        )}
      </InPortions>
    )}
    {lane.sources.length > 0 && (
      <>
        <Text fw={600} mt="xs">
          Workflow that causes this
        </Text>
        <InPortions items={lane.sources}>
          {(shown) => (
            <ul className={`${classes.rows} ${classes.padded}`} aria-label="Workflow that causes this">
              {shown.map(({ stop, label }, at) => (
                <StopItem key={at} stop={{ ...stop, note: `${stop.note ?? ''}, ${label} this schema` }} />
              ))}
            </ul>
          )}
        </InPortions>
      </>
    )}
  </Stack>
);
