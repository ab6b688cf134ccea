import { Page } from '../../ui/page.js';

// TODO: build this page.
export default function Unbuilt() {
  return <Page title="check-page">{null}</Page>;
}
