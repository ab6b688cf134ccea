import { Text } from '@mantine/core';
import { numberIn } from '@redress/model';
import { isOwn, pathOf, type SavedSearch } from '../lists/saved-searches.js';
import { useCall } from '../server/queries.js';
import { numberText } from '../ui/wording.js';
import { HomeLine, HomeList } from './home-list.js';
import { refetchInterval } from './offered-schemas.js';

/** Each count is a search of its own, repeated for as long as the page is open. */
const mostCounted = 20;

function Count({ search: { schema, query } }: { search: SavedSearch }) {
  const request = { schema, qualification: query, statistic: 'count', groupBy: [] } as const;
  const { data, error } = useCall('getStatistics', request, { refetchInterval });
  const count = data && (numberIn(data.rows[0]?.result) ?? 0);
  return (
    <Text size="lg" fw={600} c={count ? undefined : 'dimmed'} title={error?.message} aria-busy={!data && !error}>
      {count === undefined ? error && '?' : numberText(count)}
    </Text>
  );
}

export const SearchCounts = ({ searches }: { searches: readonly SavedSearch[] }) => (
  <HomeList title="Searches" vacant="Save a search in any list, and it is counted here.">
    {searches.map((search, at) => (
      <HomeLine
        key={pathOf(search)}
        to={pathOf(search)}
        label={search.name}
        detail={isOwn(search) ? search.schema : `${search.schema} · shared`}
        after={at < mostCounted && <Count search={search} />}
      />
    ))}
  </HomeList>
);
