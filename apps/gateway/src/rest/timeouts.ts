import { limits } from '@redress/model';

/** In seconds, for a request without `X-AR-Timeout`. */
export const defaultTimeout = 120;
export const defaultListTimeout = limits.searchSeconds;
