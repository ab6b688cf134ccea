import { Anchor, type AnchorProps } from '@mantine/core';
import { Link } from 'wouter';
import { editorPath, type ShownKind } from './kinds.js';

export const DefinitionLink = ({ kind, name, ...rest }: { kind: ShownKind; name: string } & AnchorProps) => (
  <Anchor component={Link} href={editorPath(kind, name)} fw={500} className="verbatim" {...rest}>
    {name}
  </Anchor>
);
