import { WRITE_FIELDS } from '../io/encode';
import { READ_FIELDS } from '../io/options';

/** As the messages of omnifft/io name an option: `rate`, `skip: 3` or `decimal: ','`. */
const OPTION = new RegExp(
  `\`(${[...READ_FIELDS, ...WRITE_FIELDS].join('|')})(?:: ([^\`]+))?\``,
  'g',
);

/** Spells each option in a message as its flag, ready to be typed in a shell. */
export function withFlags(message: string): string {
  return message.replace(OPTION, (_, option: string, value = 'true') => {
    const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === 'true') return flag;
    return `${flag} ${(value as string).replace(/^'([\w.,]+)'$/, '$1')}`;
  });
}
