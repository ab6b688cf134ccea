import { Text } from '@mantine/core';
import { nouns, type DefinitionRef, type ItemKind } from '@redress/model';
import { DefinitionLink } from '../definition-link.js';

export const editedKinds = [
  ...(['schema', 'filter', 'activeLink', 'escalation'] as const),
  ...(['guide', 'menu', 'calendar', 'adminExtension', 'peer', 'mapping', 'translation'] as const),
];
export const itemKinds: readonly ItemKind[] = [...editedKinds, 'kept'];

export const nounOf = (kind: ItemKind): string => (kind === 'schema' ? kind : nouns[kind]);

/** A definition as reports call it, with a noun for its kind. */
export interface Title {
  readonly kind: string;
  readonly name: string;
}

export const keyOf = ({ kind, name }: Title): string => `${kind}: ${name}`;

export function refOf({ kind: noun, name }: Title): DefinitionRef | undefined {
  const kind = itemKinds.find((each) => nounOf(each) === noun);
  return kind && { kind, name };
}

/** A name that leads to its editor, if it has one. */
export function TitleLink({ title, exists = true }: { title: Title; exists?: boolean }) {
  const kind = refOf(title)?.kind;
  if (exists && kind && kind !== 'kept') return <DefinitionLink kind={kind} name={title.name} />;
  return (
    <Text span fw={500} className="verbatim">
      {title.name}
    </Text>
  );
}
