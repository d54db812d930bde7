/** HTML that can only be made by the `markup` tag, which escapes whatever is put into it. */
import { printable } from '../../common/text.js';

class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };

/** Null, undefined and false give nothing. */
export type Content = Markup | string | number | null | undefined | false | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === null || content === undefined || content === false) return '';
  return printable(String(content)).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template's indentation is dropped. Attribute values must be in quotes. */
export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, i) => part.replace(/\n +/g, '\n') + sourceOf(contents[i])).join(''));
