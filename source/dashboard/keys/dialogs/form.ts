import { isCharacter, type Key } from '../../../terminal/key-names.ts';
import { InputError } from '../../../text/input-error.ts';
import { characters } from '../../../text/width.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';
import { wrapAround } from '../direction.ts';

interface FormField {
  /** The field's label, and the key of its value in what is submitted. */
  readonly key: string;
  /** Shown while the field is empty. */
  readonly hint: string;
  /** What has been typed so far. Default: nothing. */
  value?: string;
}

/** The most code points that a field holds. */
const MAX_LENGTH = 1024;

/** Lines of text to fill in. */
export class Form implements Dialog {
  readonly kind = 'form';
  /** The field that the cursor is in. */
  index = 0;
  error: string | undefined;

  constructor(
    readonly title: string,
    readonly fields: readonly FormField[],
    /** Gets the fields that are not empty. It may throw an InputError to keep the form open. */
    private readonly submit: (values: Record<string, string>) => void,
    /** The dialog to go back to if the form is cancelled. Default: none. */
    private readonly parent?: Dialog,
  ) {}

  get hints(): Hint[] {
    const nextField: Hint[] = this.fields.length > 1 ? [[['tab'], 'next field']] : [];
    return [[['enter'], 'done'], ...nextField, [['ctrl-u'], 'clear'], [['escape'], 'cancel']];
  }

  press(key: Key, session: Session): boolean {
    const field = this.fields[this.index];
    const value = field.value ?? '';
    if (key === 'escape') session.dialog = this.parent;
    else if (key === 'enter') this.attempt(session, () => this.submit(this.filledValues()));
    else if (key === 'tab' || key === 'down') this.index = wrapAround(this.index + 1, this.fields.length);
    else if (key === 'backtab' || key === 'up') this.index = wrapAround(this.index - 1, this.fields.length);
    else if (key === 'backspace') field.value = characters(value).slice(0, -1).join('');
    else if (key === 'ctrl-u') field.value = '';
    else if (key === 'space') this.insert(' ');
    else if (isCharacter(key)) this.insert(key);
    return true;
  }

  insert(text: string): void {
    const field = this.fields[this.index];
    // A huge paste is cut before it is split into code points, each of which takes at most two UTF-16 units.
    const start = text.slice(0, 2 * MAX_LENGTH);
    field.value = [...(field.value ?? ''), ...start].slice(0, MAX_LENGTH).join('');
  }

  /** Closes the form and runs the action. If the action throws an InputError, the form comes back as it was typed. */
  attempt(session: Session, action: () => void): void {
    session.dialog = undefined;
    this.error = undefined;
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.showError(session, error);
    }
  }

  /** Shows the form with an error, and puts the cursor in the field that the error is about. */
  showError(session: Session, { message, path }: InputError): void {
    session.dialog = this;
    this.error = message;
    const wrongField = this.fields.findIndex(({ key }) => key === path.at(-1));
    if (wrongField >= 0) this.index = wrongField;
  }

  private filledValues(): Record<string, string> {
    return Object.fromEntries(
      this.fields.map(({ key, value = '' }) => [key, value.trim()]).filter(([, value]) => value !== ''),
    );
  }
}
