import type { Extract } from '@redress/model';
import classes from './search.module.css';

export const ExtractLine = ({ extract: { field, runs } }: { extract: Extract }) => (
  <span className={classes.extract}>
    <span className={classes.field}>{field}: </span>
    {runs.map(({ text, hit }, at) => (hit ? <mark key={at}>{text}</mark> : text))}
  </span>
);
