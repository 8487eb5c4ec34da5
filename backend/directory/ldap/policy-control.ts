// The password policy control of draft-behera-ldap-password-policy, section 6.
import { type BerReader, Control } from 'ldapts';

/** By their number. The draft stops at 8, and OpenLDAP adds the last. */
const errors = [
  'expired',
  'locked',
  'reset',
  'notAllowed',
  'needsCurrent',
  'quality',
  'tooShort',
  'tooYoung',
  'inHistory',
  'tooLong',
] as const;

const tags = { warning: 0xa0, secondsLeft: 0x80, graceLogins: 0x81, error: 0x81 };

/** For one operation: ldapts reads the answer into the control that was sent, even after a refusal. */
export class PolicyControl extends Control {
  secondsLeft?: number;
  graceLogins?: number;
  error?: (typeof errors)[number];

  constructor() {
    super('1.3.6.1.4.1.42.2.27.8.5.1');
  }

  protected override parseControl(reader: BerReader): void {
    const read = (tag: number): number | undefined =>
      reader.peek() === tag ? reader.readString(tag, true)?.reduce((sum, byte) => sum * 256 + byte, 0) : undefined;
    if (reader.readSequence() === null) return;
    if (reader.peek() === tags.warning) {
      reader.readSequence();
      this.secondsLeft = read(tags.secondsLeft);
      // It is one or the other, and an error that follows has the tag of the second.
      if (this.secondsLeft === undefined) this.graceLogins = read(tags.graceLogins);
    }
    this.error = errors[read(tags.error) ?? -1];
  }
}
