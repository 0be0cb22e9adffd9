import type { Key } from '../../../terminal/keys.ts';
import { InputError } from '../../../text/input-error.ts';
import type { Session } from '../../state/session.ts';
import { type Hint, verticalStep, wrapAround } from './dialog.ts';

export interface Choice {
  readonly name: string;
  /** A key that chooses it from anywhere in the list. */
  readonly key?: Key;
  describe(): string;
  choose(): void;
}

/** A list to choose from. A choice that throws an InputError keeps it open. */
export class Picker {
  readonly kind = 'picker';
  readonly hints: Hint[] = [
    [['up', 'down'], 'select'],
    [['enter'], 'open'],
    [['/'], 'type a path'],
    [['escape'], 'cancel'],
  ];
  index = 0;
  error: string | undefined;
  private readonly descriptions = new Map<Choice, string>();

  constructor(
    readonly title: string,
    readonly choices: readonly Choice[],
  ) {}

  /** Descriptions come from files, so each is fetched once, and only if it is shown. */
  describe(choice: Choice): string {
    const description = this.descriptions.get(choice) ?? choice.describe();
    this.descriptions.set(choice, description);
    return description;
  }

  press(key: Key, session: Session): boolean {
    this.error = undefined;
    this.index = wrapAround(this.index + verticalStep(key), this.choices.length);
    const choice = key === 'enter' ? this.choices[this.index] : this.choices.find((each) => each.key === key);
    if (choice || key === 'escape') session.dialog = undefined;
    try {
      choice?.choose();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      session.dialog = this;
      this.error = error.message;
    }
    return key !== 'q';
  }
}
