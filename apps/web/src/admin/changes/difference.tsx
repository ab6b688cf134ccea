import { Button, VisuallyHidden } from '@mantine/core';
import { useMemo, useState } from 'react';
import { counted } from '../../ui/wording.js';
import { diffLines, type DiffLine } from './diff-lines.js';
import classes from './difference.module.css';

const signs = { same: '', added: '+', removed: '−', gap: '⋯' };
const [linesAtFirst, linesAtOnce] = [60, 2000];

const Line = ({ line: { kind, number, text, changed } }: { line: DiffLine }) => (
  <div className={classes.line} data-kind={kind}>
    <span className={classes.number} aria-hidden>
      {number}
    </span>
    <span className={classes.sign} aria-hidden>
      {signs[kind]}
    </span>
    <span className="verbatim">
      {(kind === 'added' || kind === 'removed') && <VisuallyHidden className={classes.said}>{kind}: </VisuallyHidden>}
      {changed ? (
        <>
          {text.slice(0, changed[0])}
          <mark>{text.slice(...changed)}</mark>
          {text.slice(changed[1])}
        </>
      ) : (
        text
      )}
    </span>
  </div>
);

/** A unified diff. Signs tell added lines from removed ones, as well as colours. */
export function Difference({ difference }: { difference: string }) {
  const lines = useMemo(() => diffLines(difference), [difference]);
  const [limit, setLimit] = useState(linesAtFirst);
  const more = Math.min(linesAtOnce, lines.length - limit);
  return (
    <div className={classes.difference}>
      {lines.slice(0, limit).map((line, at) => (
        <Line key={at} line={line} />
      ))}
      {more > 0 && (
        <Button variant="subtle" size="xs" radius={0} fullWidth ff="text" onClick={() => setLimit(limit + more)}>
          Show {counted(more, 'more line')}
        </Button>
      )}
    </div>
  );
}
