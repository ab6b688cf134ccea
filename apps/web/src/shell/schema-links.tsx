import { IconTable } from '@tabler/icons-react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useSchemas } from '../server/definitions.js';
import { SideHeading, SideLink } from './side-link.js';

export function SchemaLinks() {
  const { data: schemas = [] } = useSchemas();
  const [here] = useLocation();
  return (
    <>
      {schemas.length > 0 && <SideHeading>Schemas</SideHeading>}
      {schemas.map(({ name }) => (
        <SideLink
          key={name}
          to={paths.list(name)}
          label={name}
          icon={IconTable}
          current={`${here}/`.startsWith(`${decodeURI(paths.list(name))}/`)}
        />
      ))}
    </>
  );
}
