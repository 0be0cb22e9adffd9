import type { ReactElement } from 'react';

// ink-table's types name the global JSX namespace, which React 19 no longer declares.
declare global {
  namespace JSX {
    type Element = ReactElement | null;
  }
}
