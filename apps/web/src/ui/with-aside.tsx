import type { ReactNode } from 'react';
import classes from './with-aside.module.css';

/** The aside stays in view beside the rest, or follows it where the window is narrow. */
export const WithAside = ({ aside, children }: { aside: ReactNode; children: ReactNode }) =>
  aside ? (
    <div className={classes.both}>
      <div className={classes.main}>{children}</div>
      <div className={classes.aside}>{aside}</div>
    </div>
  ) : (
    children
  );
