import { isCharacter, type Key } from '../../../terminal/keys.ts';
import { InputError } from '../../../text/input-error.ts';
import { characters } from '../../../text/width.ts';
import type { Dialog, Session } from '../../state/session.ts';
import { type Hint, wrapAround } from './dialog.ts';

export interface Field {
  readonly key: string;
  readonly hint: string;
  value?: string;
}

const MAX_LENGTH = 1024;

/** Lines of text to fill in. `submit` gets those that are not empty, and throws an InputError to keep the form open. */
export class Form {
  readonly kind = 'form';
  index = 0;
  error: string | undefined;

  constructor(
    readonly title: string,
    readonly fields: readonly Field[],
    private readonly submit: (values: Record<string, string>) => void,
    private readonly previous?: Dialog,
  ) {}

  get hints(): Hint[] {
    const move: Hint[] = this.fields.length > 1 ? [[['tab'], 'next field']] : [];
    return [[['enter'], 'done'], ...move, [['ctrl-u'], 'clear'], [['escape'], 'cancel']];
  }

  press(key: Key, session: Session): boolean {
    const field = this.fields[this.index];
    const value = field.value ?? '';
    if (key === 'escape') session.dialog = this.previous;
    else if (key === 'enter') this.attempt(session, () => this.submit(this.values()));
    else if (key === 'tab' || key === 'down') this.index = wrapAround(this.index + 1, this.fields.length);
    else if (key === 'backtab' || key === 'up') this.index = wrapAround(this.index - 1, this.fields.length);
    else if (key === 'backspace') field.value = characters(value).slice(0, -1).join('');
    else if (key === 'ctrl-u') field.value = '';
    else if (key === 'space' || isCharacter(key)) this.insert(key === 'space' ? ' ' : key);
    return true;
  }

  insert(text: string): void {
    const field = this.fields[this.index];
    field.value = [...(field.value ?? ''), ...text.slice(0, 2 * MAX_LENGTH)].slice(0, MAX_LENGTH).join('');
  }

  /** Closes the form if the action succeeds. If not, shows why, with all that was typed still there. */
  attempt(session: Session, action: () => void): void {
    session.dialog = undefined;
    this.error = undefined;
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reject(session, error);
    }
  }

  /** Shows the form with a mistake, and the field that it is in. */
  reject(session: Session, { message, path }: InputError): void {
    session.dialog = this;
    this.error = message;
    const culprit = this.fields.findIndex(({ key }) => key === path.at(-1));
    if (culprit >= 0) this.index = culprit;
  }

  private values(): Record<string, string> {
    return Object.fromEntries(
      this.fields.map(({ key, value = '' }) => [key, value.trim()]).filter(([, value]) => value !== ''),
    );
  }
}
