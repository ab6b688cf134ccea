import { Menu, UnstyledButton } from '@mantine/core';
import type { Field, Group } from '@redress/model';
import { IconChevronDown } from '@tabler/icons-react';
import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { Fragment, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { counted } from '../../../ui/wording.js';
import type { Designing } from '../design/use-design.js';
import { kindOf } from '../field-kinds.js';
import {
  fieldLevelOf,
  fieldLevels,
  groupName,
  levelLabels,
  nextFieldLevel,
  schemaLevelOf,
  schemaLevels,
  withFieldLevels,
  withSchemaLevels,
} from './grants.js';
import classes from './matrix.module.css';

type Level = keyof typeof levelLabels;

/** What makes a button one of those that the arrow keys go between. */
interface Spot {
  readonly 'data-spot': string;
  readonly tabIndex: number;
  readonly onFocus: () => void;
}

interface HeadingProps<Choice> {
  readonly spot: Spot;
  readonly name: string;
  /** What a choice applies to. */
  readonly reach: string;
  readonly levels: readonly Choice[];
  readonly onPick: (level: Choice) => void;
  readonly children?: ReactNode;
}

const Heading = <Choice extends Level>({ spot, name, reach, levels, onPick, children }: HeadingProps<Choice>) => (
  <Menu position="bottom-start">
    <Menu.Target>
      <UnstyledButton {...spot} className={classes.heading} title={name} aria-description={`Sets it for ${reach}`}>
        {children ?? <span>{name}</span>}
        <IconChevronDown size={14} />
      </UnstyledButton>
    </Menu.Target>
    <Menu.Dropdown>
      <Menu.Label>For {reach}</Menu.Label>
      {levels.map((level) => (
        <Menu.Item key={level} onClick={() => onPick(level)}>
          {levelLabels[level]}
        </Menu.Item>
      ))}
    </Menu.Dropdown>
  </Menu>
);

const LevelCell = ({
  spot,
  about,
  level,
  onClick,
}: {
  spot: Spot;
  about: string;
  level: Level;
  onClick: () => void;
}) => (
  <td>
    <UnstyledButton
      {...spot}
      className={classes.level}
      data-level={level}
      aria-label={`${about}: ${levelLabels[level]}`}
      onClick={onClick}
    >
      {levelLabels[level]}
    </UnstyledButton>
  </td>
);

const rowHeight = 36;
/** The groups' names and the schema come before the fields. */
const firstFieldRow = 2;
const steps: Partial<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-15, 0],
  PageDown: [15, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const Spacer = ({ height }: { height: number }) => height > 0 && <tr aria-hidden style={{ height }} />;

interface MatrixProps extends Designing {
  readonly fields: readonly Field[];
  readonly groups: readonly Group[];
}

/** Only the rows in sight are drawn. It is one stop for the Tab key, and the arrow keys move within it. */
export function Matrix({ schema, change, fields, groups }: MatrixProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const [wanted, setWanted] = useState({ row: 1, column: 1 });
  const within = (row: number, column: number) => {
    const kept = Math.max(0, Math.min(fields.length + firstFieldRow - 1, row));
    return { row: kept, column: Math.max(kept === 0 ? 1 : 0, Math.min(groups.length, column)) };
  };
  const at = within(wanted.row, wanted.column);
  const virtualizer = useVirtualizer({
    count: fields.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    // The row with the focus must not vanish.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), Math.max(0, at.row - firstFieldRow)])].sort((a, b) => a - b),
  });
  const rows = virtualizer.getVirtualItems();

  const spot = (row: number, column: number): Spot => ({
    'data-spot': `${row} ${column}`,
    tabIndex: row === at.row && column === at.column ? 0 : -1,
    onFocus: () => setWanted({ row, column }),
  });
  const onKeyDown = (event: KeyboardEvent) => {
    const step = steps[event.key];
    if (!step || !(event.target instanceof Element && event.target.matches('[data-spot]:not([aria-expanded=true])')))
      return;
    event.preventDefault();
    flushSync(() => setWanted(within(at.row + step[0], at.column + step[1])));
    scroller.current?.querySelector<HTMLElement>('[data-spot][tabindex="0"]')?.focus();
  };
  const allGroups = `the ${counted(groups.length, 'group')} shown`;

  return (
    <div ref={scroller} className={classes.scroller}>
      <table
        role="grid"
        aria-label="Permissions"
        aria-rowcount={fields.length + firstFieldRow}
        className={classes.matrix}
        onKeyDown={onKeyDown}
      >
        <thead>
          <tr aria-rowindex={1}>
            <th scope="col">Group</th>
            {groups.map((group, column) => (
              <th key={group.id} scope="col">
                <Heading
                  spot={spot(0, column + 1)}
                  name={groupName(group)}
                  reach={`the ${counted(fields.length, 'field')} shown`}
                  levels={fieldLevels}
                  onPick={(level) => change((it) => withFieldLevels(it, fields, [group], level))}
                />
              </th>
            ))}
            <td />
          </tr>
          <tr aria-rowindex={2}>
            <th scope="row">
              <Heading
                spot={spot(1, 0)}
                name="The schema"
                reach={allGroups}
                levels={schemaLevels}
                onPick={(level) => change((it) => withSchemaLevels(it, groups, level))}
              />
            </th>
            {groups.map((group, column) => {
              const level = schemaLevelOf(schema.definition, group);
              const next = schemaLevels[schemaLevels.indexOf(level) + 1] ?? 'none';
              return (
                <LevelCell
                  key={group.id}
                  spot={spot(1, column + 1)}
                  about={`The schema, ${groupName(group)}`}
                  level={level}
                  onClick={() => change((it) => withSchemaLevels(it, [group], next))}
                />
              );
            })}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ index, start }, drawn) => {
            const field = fields[index];
            if (!field) return null;
            const [row, Icon] = [index + firstFieldRow, kindOf(field).icon];
            return (
              <Fragment key={field.id}>
                <Spacer height={start - (rows[drawn - 1]?.end ?? 0)} />
                <tr aria-rowindex={row + 1}>
                  <th scope="row">
                    <Heading
                      spot={spot(row, 0)}
                      name={field.name}
                      reach={allGroups}
                      levels={fieldLevels}
                      onPick={(level) => change((it) => withFieldLevels(it, [field], groups, level))}
                    >
                      <Icon size={16} />
                      <span>{field.name}</span>
                      <small>{field.createMode === 'open' && 'open'}</small>
                    </Heading>
                  </th>
                  {groups.map((group, column) => (
                    <LevelCell
                      key={group.id}
                      spot={spot(row, column + 1)}
                      about={`${field.name}, ${groupName(group)}`}
                      level={fieldLevelOf(field, group)}
                      onClick={() =>
                        change((it) => withFieldLevels(it, [field], [group], nextFieldLevel(field, group)))
                      }
                    />
                  ))}
                  <td />
                </tr>
              </Fragment>
            );
          })}
          <Spacer height={virtualizer.getTotalSize() - (rows.at(-1)?.end ?? 0)} />
        </tbody>
      </table>
    </div>
  );
}
