import { __x, malformed, Refusal } from '../../http/own';

export function unsupported(type: string, headers?: Record<string, string>): Refusal {
  return new Refusal(415, [__x('Content of type {type} is not supported', { type: type.slice(0, 100) })], {
    headers,
  });
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1];
}

/** Makes text of bytes in a charset, and refuses those that are not. */
export function decoderFor(charset: string): (bytes: Buffer) => string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    throw unsupported(`charset=${charset}`);
  }
  return (bytes) => {
    try {
      // As a stream, because Node's shortcut for windows-1252 takes it for Latin-1.
      return decoder.encoding === 'utf-8'
        ? decoder.decode(bytes)
        : decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw malformed(`it is not valid ${decoder.encoding}`);
    }
  };
}
