import type { Schema, View } from '@redress/model';
import { lookOf, withLook } from './looks.js';

/** Remedy numbers views from here. */
const firstViewId = 536_870_912;

/** The view that says it is the default, else the first. */
export const defaultViewOf = ({ definition: { views } }: Schema): View | undefined =>
  views.find((view) => lookOf(view).isDefault) ?? views[0];

/** By name, else by label, else by id. */
export const viewNamed = ({ definition: { views } }: Schema, name: string): View | undefined =>
  views.find((view) => view.name === name) ??
  views.find((view) => view.label === name) ??
  views.find((view) => String(view.id) === name);

/** A view with an id that none of `views` has. */
export const newView = (views: readonly View[], name: string): View => ({
  id: Math.max(firstViewId, ...views.map(({ id }) => id + 1)),
  name,
  label: name,
  properties: [],
  retained: [],
});

export const withDefaultView = (views: readonly View[], viewId: number): View[] =>
  views.map((view) => withLook(view, { isDefault: view.id === viewId ? true : undefined }));
