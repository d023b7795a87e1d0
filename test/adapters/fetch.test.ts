import { createHash, createHmac } from 'node:crypto';
import { createWrapper, memoryStore } from '../../adapters/fetch/index';
import { hash, sign } from '../../adapters/http/crypto';
import { report } from '../../src/index';
import { collect, sleep } from '../support/helpers';
import { HTML } from '../support/web';

const request = (path = '/', init: RequestInit = {}) => new Request(`https://shop.example${path}`, init);
const cookieOf = (response: Response) => response.headers.getSetCookie().at(-1)!.split(';')[0];
const thrower = (thrown: unknown) => () => {
  report.success('Saved');
  throw thrown;
};

function site(options: object = {}) {
  const { wrap, current } = createWrapper(options);
  const read = wrap(async () => Response.json((await current().messages()).map(({ text }) => text)));
  const nextPage = async (before: Response) =>
    (await read(request('/', { headers: { cookie: cookieOf(before) } }))).json();
  return { wrap, current, nextPage };
}

test('a Response with frozen headers gets the cookie, and the next page shows the message once', async () => {
  const { wrap, nextPage } = site();
  const saved = await wrap(async () => {
    await sleep(1);
    report.success('Saved');
    return Response.redirect('https://shop.example/', 303);
  })(request());
  expect(saved.status).toBe(303);
  expect(saved.headers.get('set-cookie')).toMatch(/HttpOnly; Secure/);
  expect(await nextPage(saved)).toEqual(['Saved']);
  expect(await nextPage(saved)).toEqual([]);
});

test('a Response that all visitors get is not changed', async () => {
  const shared = new Response(null, { status: 204, headers: [['set-cookie', 'a=1']] });
  const given = await site().wrap(() => [report.notice('hello'), shared][1])(request());
  expect(given!.headers.getSetCookie()).toEqual(['a=1', expect.stringMatching(/^reasonlog/)]);
  expect(shared.headers.getSetCookie()).toEqual(['a=1']);
});

test.each([new Response('ok'), Response.error(), undefined])(
  'with nothing to add, %p comes back as it is',
  async (result) => {
    expect(await site().wrap(() => result)(request())).toBe(result);
  },
);

test('the handler gets the Request, further arguments and this', async () => {
  const [handler, given, server] = [jest.fn(), request(), {}];
  await site().wrap(handler).call(server, given, 'env', 'ctx');
  expect(handler.mock.calls).toEqual([[given, 'env', 'ctx']]);
  expect(handler.mock.contexts[0]).toBe(server);
});

test('neither body is read', async () => {
  const pull = jest.fn();
  const stream = () => new ReadableStream({ pull }, { highWaterMark: 0 });
  const body = stream();
  const upload = request('/', { method: 'POST', body: stream(), duplex: 'half' } as RequestInit);
  const response = await site().wrap(() => [report.notice('hello'), new Response(body)][1])(upload);
  expect(response!.body).toBe(body);
  expect(pull).not.toHaveBeenCalled();
});

test.each([
  ['is gone if it reads it', true, []],
  ['stays if it does not', false, ['Saved']],
])('a message that a streamed page was given %s', async (_, reads, left) => {
  const { wrap, current, nextPage } = site();
  const page = await wrap(async () => {
    report.success('Saved');
    const [message] = await current().messages();
    const pull = (out: any) => [out.enqueue(Buffer.from(reads ? message.html : 'page')), out.close()][1];
    return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
  })(request());
  await page.text();
  expect(await nextPage(page)).toEqual(left);
});

test('overlapping requests each have their own current()', async () => {
  const { wrap, current } = site({
    locales: ['en', 'de'],
    requestId: (req: Request) => req.headers.get('id'),
  });
  const handler = wrap(async (_, ms: number) =>
    sleep(ms).then(() => `${current().requestId} ${current().locale}`),
  );
  const ask = (id: string, language: string, ms: number) =>
    handler(request('/', { headers: { id, 'accept-language': language } }), ms);
  expect(await Promise.all([ask('a', 'de', 5), ask('b', 'en', 1)])).toEqual(['a de', 'b en']);
});

test('wrapping twice queues and logs once', async () => {
  const seen = collect();
  const { wrap, nextPage } = site({ accessLog: true });
  const response = await wrap(wrap(thrower(new Error('bug'))))(request('/a?b', { headers: HTML }));
  expect(seen.texts).toEqual(['Saved', 'bug', expect.stringMatching(/^GET \/a 302 /)]);
  expect(await nextPage(response)).toEqual(['Saved', 'An unexpected error has occurred']);
});

test('the access log line has what report.assign() added', async () => {
  const seen = collect();
  await site({ accessLog: true }).wrap(async () => [report.assign({ user: 'ada' }), new Response()][1])(
    request(),
  );
  expect(seen.entries[0].context.user).toBe('ada');
});

test("a slow store's write is handed to waitUntil(), and not waited for", async () => {
  const { take } = memoryStore();
  let finish = () => {};
  const append = () => new Promise<void>((resolve) => (finish = resolve));
  const waitUntil = jest.fn();
  const handler = jest.fn<unknown, any[]>(() => [report.notice('hello'), new Response()][1]);
  await site({ store: { append, take } }).wrap(handler)(request(), {}, { waitUntil });
  finish();
  expect(waitUntil.mock.calls).toEqual([[expect.any(Promise)]]);
});

describe('an error', () => {
  test("is a problem for an API client, whatever another server's status was", async () => {
    const response = await site().wrap(thrower(Object.assign(new Error('detail'), { status: 401 })))(
      request(),
    );
    expect(await response.json()).toMatchObject({ status: 500, detail: 'An unexpected error has occurred' });
    expect(response.headers.get('cache-control')).toBe('no-store');
  });

  test.each([
    Object.assign(new Error(), { code: 'NEXT_PAGE_MISSING' }),
    Object.assign(new Error(), { getResponse: () => ({ detail: 1 }) }),
    { status: 502, body: 'detail' },
    null,
  ])('that only looks like steering is logged and answered: %#', async (thrown) => {
    const seen = collect({ accept: 'PANIC' });
    expect((await site().wrap(thrower(thrown))(request())).status).toBe(500);
    expect(seen.reasons).toEqual(['PANIC']);
  });

  test('keeps its own headers', async () => {
    const thrown = Object.assign(new Error(), {
      status: 416,
      expose: true,
      headers: { 'Content-Range': 'bytes */1' },
    });
    expect((await site().wrap(thrower(thrown))(request())).headers.get('content-range')).toBe('bytes */1');
  });

  test('on the page of forwardUrl is not redirected', async () => {
    expect((await site().wrap(thrower(new Error()))(request('/', { headers: HTML }))).status).toBe(500);
  });

  test.each<[string, object, number, string]>([
    [
      'a template',
      { forwardTemplate: 'a', render: (_: string, data: any) => data.messages[1].html },
      500,
      'An unexpected error has occurred',
    ],
    ['a Response', { fatalHandlers: [() => new Response('own', { status: 418 })] }, 418, 'own'],
    ['a thrown Response', { fatalHandlers: [thrower(new Response('own', { status: 418 }))] }, 418, 'own'],
    ['a helper of c', { fatalHandlers: [(_: any, c: any) => c.json(c.req.method)] }, 500, '"GET"'],
  ])('is answered by %s', async (_, options, status, text) => {
    const response = await site(options).wrap(thrower(new Error()))(request('/a', { headers: HTML }));
    expect(response.status).toBe(status);
    expect(await response.text()).toBe(text);
  });

  test('is no PANIC if the client has left', async () => {
    const seen = collect({ accept: 'INFO-' });
    const handler = (req: Request) => req.signal.throwIfAborted();
    await site().wrap(handler)(request('/', { signal: AbortSignal.abort() }));
    expect(seen.reasons).toEqual(['INFO']);
  });

  test.each([
    ['text/plain', 302],
    ['text/html', 404],
  ])('is made of a 404 in %s only if that is no page, with handleHttpErrors', async (type, status) => {
    const handler = () => new Response('none', { status: 404, headers: { 'content-type': type } });
    expect(
      (await site({ handleHttpErrors: true }).wrap(handler)(request('/a', { headers: HTML }))).status,
    ).toBe(status);
  });
});

describe('what steers a framework', () => {
  const ofNext = (digest: string) => Object.assign(new Error(digest), { digest });
  const redirects = [ofNext('NEXT_REDIRECT;replace;/a;b;303;'), { status: 303, location: '/a;b' }];
  const others = [
    ofNext('NEXT_HTTP_ERROR_FALLBACK;404'),
    ofNext('DYNAMIC_SERVER_USAGE'),
    Object.assign(new (class HttpError {})(), { status: 403, body: {} }),
  ];

  test.each([...redirects, ...others])(
    'is thrown on, also through process(), and not logged: %#',
    async (thrown) => {
      const seen = collect({ accept: 'ALL' });
      const { wrap, current } = site();
      await expect(wrap(() => current().process(() => Promise.reject(thrown)))(request())).rejects.toBe(
        thrown,
      );
      expect(seen.texts).toEqual([]);
    },
  );

  test.each([
    [500, ['PANIC']],
    [401, []],
  ])(
    "Hono's exception with a cause and the status %d is the answer, and logs %j",
    async (status, reasons) => {
      const seen = collect({ accept: 'WARNING-' });
      const response = new Response('own', { status });
      const thrown = Object.assign(new Error('failed', { cause: new Error('why') }), {
        getResponse: () => response,
      });
      expect(await site().wrap(() => Promise.reject(thrown))(request())).toBe(response);
      expect(seen.reasons).toEqual(reasons);
    },
  );

  test.each([...redirects, new Response(null, { status: 303, headers: { location: '/a;b' } })])(
    'becomes a redirect that carries the cookie: %#',
    async (thrown) => {
      const { wrap, nextPage } = site();
      const response = await wrap(thrower(thrown))(request());
      expect(response.status).toBe(303);
      expect(response.headers.get('location')).toBe('/a;b');
      expect(await nextPage(response)).toEqual(['Saved']);
    },
  );
});

test.each<[() => unknown, string]>([
  [() => createWrapper({ locals: [] } as any), 'createWrapper: unknown option "locals"'],
  [() => createWrapper({ fatalHandlers: 'a' } as any), 'a list of functions'],
  [() => site().wrap({} as any), 'use a function'],
  [() => site().wrap(jest.fn())({ req: {} } as any), 'a Request'],
  [() => site().current(), 'only within a handler'],
])('a wrong use is refused: %#', async (use, message) => {
  await expect(async () => use()).rejects.toThrow(message);
});

test('limits, which only the router applies, is warned of', () => {
  const seen = collect();
  site({ limits: { body: 10 } });
  expect(seen.texts).toEqual([expect.stringContaining('createWrapper: limits has no effect')]);
});

test("hashes and signatures are Node's, which signed the cookies of earlier versions", () => {
  expect(hash('süß')).toBe(createHash('sha256').update('süß').digest('base64url'));
  expect(sign('süß', 'kéy')).toBe(createHmac('sha256', 'kéy').update('süß').digest('base64url'));
});
