/** The quick looks that tell the formats apart, so that only the right reader is loaded. */

const CAPTURE = /\{\s*"format":\s*"hddlog-capture"/;

/** A key that only the top of smartctl's JSON has, and that it starts with unless the start is cut off. */
export const SMARTCTL_KEY =
  /"(?:(?:json_format_version|smartctl|user_capacity|(?:ata|scsi|nvme)_\w{1,60})": ?[{[]|device": ?\{\s*"(?:info_)?name"|model_(?:family|name)": ?")/;

/** A capture that was pasted into a message has other text around it. One that is whole is taken as it was saved. */
export function captureIn(saved: string, unpasted: string): string | null {
  if (isJson(saved) && saved.includes('"hddlog-capture"')) return saved;
  const start = unpasted.search(CAPTURE);
  return start < 0 ? null : unpasted.slice(start, Math.max(unpasted.lastIndexOf('}'), start) + 1);
}

export const isJson = (text: string): boolean => /^\s*\{\s*("|\}|$)/.test(text);

/** hddlog's own output can name smartctl too. */
export const isSmartctlJson = (text: string): boolean =>
  SMARTCTL_KEY.test(text) && !text.includes('"schemaVersion"');

export const isTrace = (text: string): boolean => /\]\sDATA\sSTART\s\(BASE-16\)/i.test(text);

/** The heading of a log in hex, or the first row of a dump with offsets. Or a mere line or two of smartctl's, as prose has. */
export const mayHoldHex = (text: string): boolean =>
  !/=== START OF/i.test(text) || /\], Page \d|^ *0{3,8}:? +[\da-f]{2}|\bsg_[a-z_]+ +[-/]/im.test(text);
