import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import '../../support/helpers';
import { serve } from '../../support/web';

/** Each has Perl's code to write `$data`, and to read `$text`. */
const FORMATS = [
  ['text/x-data-dumper', 'Dumper($data)', 'do { my $VAR1; eval $text; die $@ if $@; $VAR1 }'],
  ['text/x-yaml', 'encode("UTF-8", Dump($data))', 'Load(decode("UTF-8", $text))'],
];

function perl(code: string, input: string | Buffer = '') {
  const modules = ['Data::Dumper', 'Encode', 'JSON::PP', 'YAML'].map((name) => `-M${name}`);
  const prelude =
    'my $text = do { local $/; <STDIN> }; my $json = JSON::PP->new->utf8->allow_nonref->canonical;';
  return execFileSync('perl', [...modules, '-e', prelude + code], { input, maxBuffer: 1 << 26 });
}

async function mirror(type: string) {
  const { app, ask } = await serve();
  app.post('/', (c) => (typeof c.body === 'string' ? c.json(c.body) : c.body));
  return (body: string | Buffer, sent: string, accept = type) =>
    ask('/', { body, headers: { 'content-type': sent, accept } });
}

const PIECES = [
  ...'ab1 :#-"\'\\\n\t\r~$@%&*!|>[]{},?=.<`ü€😀\0\x1b\x7f\x85\xa0\u2028',
  '---',
  ': ',
  'word '.repeat(20),
];
// Perl keeps no difference between a number and its text.
const text = fc
  .string({ unit: fc.constantFrom(...PIECES), maxLength: 6 })
  .filter((one) => !/^-?[\d.]+$/.test(one));
// For a long key of several lines, YAML.pm writes what is not YAML.
const key = text.filter((one) => one.length < 30 || !one.includes('\n'));
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, '007', '1.10', '+1', '0x1f', 'True', 'no', '12345678901234567890')),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.dictionary(key, tie('data'), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const SAMPLES = JSON.stringify(fc.sample(data, { seed: 12, numRuns: 1500 }));

describe.each(FORMATS)('%s', (type, write, read) => {
  test('Perl reads what we write', async () => {
    const post = await mirror(type);
    for (const json of [SAMPLES, '[]', '{}', 'null']) {
      const { text } = await post(json, 'application/json');
      expect(JSON.parse(String(perl(`print $json->encode(${read})`, text)))).toEqual(JSON.parse(json));
    }
  });

  test('we read what Perl writes', async () => {
    const written = perl(`my $data = $json->decode($text); print ${write}`, SAMPLES);
    expect((await (await mirror(type))(written, type, 'application/json')).json).toEqual(JSON.parse(SAMPLES));
  });

  test.each(['', '$Data::Dumper::Purity = 1;', '$Data::Dumper::Useperl = 1; $Data::Dumper::Quotekeys = 0;'])(
    'shared references and any number of booleans go there and back: %p',
    async (settings) => {
      const post = await mirror(type);
      const make = `my $list = ['a']; my $hash = { 'b c' => $list };
        my $data = { flags => decode_json('[' . join(',', ('true', 'false') x 200) . ']'), shared => [$hash, $hash, $list] };`;
      const [written, json] = [
        perl(`${settings} ${make} print ${write}`),
        String(perl(`${make} print $json->encode($data)`)),
      ];
      expect((await post(written, type, 'application/json')).json).toEqual(JSON.parse(json));
      expect(String(perl(`print $json->encode(${read})`, (await post(written, type)).text))).toBe(json);
    },
  );
});

test('other YAML parsers read the same as YAML.pm', async () => {
  const { text } = await (await mirror('application/yaml'))(SAMPLES, 'application/json');
  for (const version of ['1.1', '1.2'])
    expect(require('yaml').parse(text, { version })).toEqual(JSON.parse(SAMPLES));
});
