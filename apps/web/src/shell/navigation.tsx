import { Box, Stack } from '@mantine/core';
import { IconArrowLeft, IconTool } from '@tabler/icons-react';
import { Fragment, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useIdentity } from '../session/session.js';
import { isOffered, pages, sections } from './pages.js';
import { SchemaLinks } from './schema-links.js';
import { SideHeading, SideLink } from './side-link.js';

/** The User Tool's links, or under `/admin` those of the Administrator Tool. */
export function Navigation() {
  const identity = useIdentity();
  const [here] = useLocation();
  const sectionList = useRef<HTMLDivElement>(null);
  // The Administrator Tool's links are more than a laptop's screen holds.
  useEffect(() => {
    sectionList.current?.querySelector('[aria-current=page]')?.scrollIntoView({ block: 'nearest' });
  }, [here]);
  const isAt = (path: string) =>
    here === path || here.replace('/admin/new/', '/admin/').concat('/').startsWith(`${path}/`);
  const linksIn = (section: string) =>
    pages.flatMap(({ path, link, ...page }) =>
      link?.section === section && isOffered(page, identity)
        ? [<SideLink key={path} to={path} label={link.label} icon={link.icon} current={isAt(path)} />]
        : [],
    );

  if (here.startsWith('/admin/')) {
    const filled = sections.filter((section) => section !== 'Work' && linksIn(section).length > 0);
    return (
      <Stack ref={sectionList} gap={1} p="xs">
        <SideLink to={paths.home} label="Back to work" icon={IconArrowLeft} current={false} />
        {filled.map((section) => (
          <Fragment key={section}>
            <SideHeading>{section}</SideHeading>
            {linksIn(section)}
          </Fragment>
        ))}
      </Stack>
    );
  }
  return (
    <Stack gap={1} p="xs" flex={1}>
      {linksIn('Work')}
      <SchemaLinks />
      {isOffered({ for: 'designers' }, identity) && (
        <Box mt="auto" pt="md">
          <SideLink to={paths.admin('schemas')} label="Administration" icon={IconTool} current={false} />
        </Box>
      )}
    </Stack>
  );
}
