// `reasonlog extract` beside xgettext and msgmerge, on a generated project the size of a large application:
// 320 source files (3 MB) with 2,240 messages, and 24 catalogs (9 MB). One message is new, so each catalog is rewritten.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { waitForTurn } from '../turns.mjs';

const CLI = path.join(import.meta.dirname, '../../../dist/cli.js');
const [FILES, COMPONENTS] = [320, 7];
const WORDS = {
  'cs de es fi fr id it nb nl pl pt_BR ro sk sv tr': 'Größe der gewählten Platte ändern und später prüfen',
  'ar he ka ru uk': 'изменить размер выбранного диска и проверить позже',
  'ja ko zh_CN zh_TW': '選択した ディスクの サイズを 変更して 後で 確認する',
};
const range = (count) => [...Array(count).keys()];

/** Most texts are short, and every tenth needs several lines. */
function sentence(words, number) {
  const list = words.split(' ');
  const length = number % 10 === 0 ? 20 : 2 + (number % 5);
  return `${range(length)
    .map((index) => list[(number + index) % list.length])
    .join(' ')} ${number}`;
}
const msgid = (number) => sentence('change the size of the chosen disk and check it later', number);

const component = (number) => `
/** Shows the disks of one group, and lets an administrator change the size of each. */
export function Panel${number}({ disks, filter, onChange }) {
    const [state, setState] = useState({ isBusy: false, error: null, chosen: [] });
    const shown = disks.filter((disk) => !filter || disk.name.includes(filter)).sort((a, b) => a.size - b.size);

    async function resize(disk, size) {
        setState({ ...state, isBusy: true });
        try {
            const answer = await request("resize", { device: disk.device, size: Math.round(size / 512) * 512 });
            if (answer.status !== "done")
                throw new Error(answer.problem);
            onChange(disks.map((other) => (other === disk ? { ...disk, size } : other)));
        } catch (error) {
            // The panel stays open, so that the user can try again with another size.
            setState({ ...state, isBusy: false, error });
        }
    }

    return (
        <section className="panel" aria-busy={state.isBusy}>
            <h2>{__("${msgid(number)}")}</h2>
            {shown.map((disk) => (
                <Row key={disk.device} disk={disk} onResize={(size) => resize(disk, size)} />
            ))}
        </section>
    );
}
`;

function catalog(words) {
  const entries = range(FILES * COMPONENTS - 1).map(
    (number) =>
      `#: src/panel${Math.floor(number / COMPONENTS)}.jsx:1\nmsgid "${msgid(number)}"\nmsgstr "${sentence(words, number)}"\n`,
  );
  return ['msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n', ...entries].join('\n');
}

function writeProject(folder) {
  for (const name of ['src', 'po']) fs.mkdirSync(`${folder}/${name}`);
  fs.writeFileSync(
    `${folder}/src/texts.js`,
    `import { textdomain } from "reasonlog";\nexport const { __ } = textdomain("app");\n`,
  );
  for (const file of range(FILES)) {
    const components = range(COMPONENTS).map((index) => component(file * COMPONENTS + index));
    fs.writeFileSync(
      `${folder}/src/panel${file}.jsx`,
      `import { __ } from "./texts.js";\n${components.join('')}`,
    );
  }
  for (const [locales, words] of Object.entries(WORDS))
    for (const locale of locales.split(' ')) fs.writeFileSync(`${folder}/po/${locale}.po`, catalog(words));
}

/** The nanoseconds of CPU time that a shell script takes on a new project, in all its processes and threads. */
function timeScript({ file }, script) {
  const cwd = path.dirname(file);
  writeProject(cwd);
  waitForTurn();
  const output = execFileSync('sh', ['-ec', `${script}; times`, process.execPath, CLI], {
    cwd,
    encoding: 'utf8',
  });
  assert.ok(fs.readFileSync(`${cwd}/po/uk.po`, 'utf8').includes(msgid(FILES * COMPONENTS - 1)));
  // The last line has the children's user and system time, as `0m1.25s 0m0.30s`.
  const times = [
    ...output
      .trim()
      .split('\n')
      .at(-1)
      .matchAll(/(\d+)m([\d.]+)s/g),
  ];
  return times.reduce((sum, [, minutes, seconds]) => sum + (minutes * 60 + Number(seconds)) * 1e9, 0);
}

export const reasonlog = (run) => timeScript(run, '"$0" "$1" extract src --lexicon po');

export const gettext = (run) =>
  timeScript(
    run,
    `xgettext --language=JavaScript --from-code=UTF-8 --keyword=__ -o po/app.pot src/*
    for po in po/*.po; do msgmerge --quiet --update --backup=none "$po" po/app.pot; done`,
  );
