// Fills in the demo's forms by keyboard, and prints what Orca says at each key. A person reads it: it is not a test.
//
//   npm run orca                     both forms, in both browsers
//   npm run orca -- firefox guest    some of them
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { startDemo } from '../../demo/server.ts';
import { journeys } from './journeys.ts';
import { browsers, startOrca } from './orca.ts';

const MOST_TABS = 30;

function chosenFrom<Name extends string>(all: Record<Name, unknown>): Name[] {
  const names = Object.keys(all) as Name[];
  const asked = names.filter((name) => process.argv.includes(name));
  return asked.length ? asked : names;
}

function keyboardOf(orca) {
  function print(action: string, said: string[]) {
    console.log(`  ${action.padEnd(14)} ${said.join(' | ')}`);
    return said.join(' ');
  }
  const press = async (key: string) => print(key, await orca.press(key));
  return {
    press,
    type: async (text: string) => print(`"${text}"`, await orca.type(text)),
    listen: async () => print('', await orca.listen()),
    /** As a person who cannot see would: until Orca says it. */
    async tabTo(words: RegExp, key = 'Tab') {
      for (let count = 0; count < MOST_TABS; count++) if (words.test(await press(key))) return;
      throw new Error(`Orca never said ${words}.`);
    },
    part: (title: string) => console.log(`\n${title}`),
  };
}

const demo = await startDemo({ port: 0, log: { write() {} }, overrides: { dataDir: temporaryFolder() } });
for (const browser of chosenFrom(browsers)) {
  for (const name of chosenFrom(journeys)) {
    console.log(`\n=== ${name}, in ${browser} ===`);
    const orca = await startOrca(browser, journeys[name].url(demo));
    try {
      await journeys[name].go(keyboardOf(orca));
    } catch (error) {
      console.error(error.message);
      process.exitCode = 1;
    }
    await orca.close();
  }
}
await demo.close();
