import type { Key } from '../../../terminal/key-names.ts';
import { InputError } from '../../../text/input-error.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';
import { verticalStep, wrapAround } from '../direction.ts';

export interface PickerChoice {
  readonly name: string;
  /** A key that chooses this entry wherever the cursor is, and what the footer says of the key. Default: none. */
  readonly shortcut?: Hint;
  describe(): string;
  /** May throw an InputError to keep the list open. */
  choose(): void;
}

/** A list of things to open, from which the user picks one. */
export class Picker implements Dialog {
  readonly kind = 'picker';
  /** The row that the cursor is on. */
  index = 0;
  error: string | undefined;
  private readonly descriptions = new Map<PickerChoice, string>();

  constructor(
    readonly title: string,
    readonly choices: readonly PickerChoice[],
  ) {}

  get hints(): Hint[] {
    const shortcuts = this.choices.map(({ shortcut }) => shortcut).filter((hint) => hint !== undefined);
    return [[['up', 'down'], 'select'], [['enter'], 'open'], ...shortcuts, [['escape'], 'cancel']];
  }

  /** Descriptions come from files, so each is read once, and only if it is shown. */
  describe(choice: PickerChoice): string {
    const description = this.descriptions.get(choice) ?? choice.describe();
    this.descriptions.set(choice, description);
    return description;
  }

  press(key: Key, session: Session): boolean {
    this.error = undefined;
    this.index = wrapAround(this.index + verticalStep(key), this.choices.length);
    const choice =
      key === 'enter' ? this.choices[this.index] : this.choices.find(({ shortcut }) => shortcut?.[0].includes(key));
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
