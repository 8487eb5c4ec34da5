// `comptex check`. The rules are in ../check, which loads only for this command.
import type { Finding } from '../check/finding.ts';
import type { ServiceResult } from '../check/services.ts';
import { ConfigError } from '../errors.ts';
import { defineCommand, print } from './command.ts';
import { configOptions, loadSiteConfig } from './site-config.ts';

function printJson(ok: boolean, findings: Finding[], ignored: Finding[], services: ServiceResult[]): Promise<void> {
  return print(JSON.stringify({ ok, findings, ignored, services }, null, 2));
}

export const checkCommand = defineCommand({
  name: 'check',
  summary: 'Finds the mistakes in a config',
  operands: ['[config]'],
  options: {
    services: { help: 'Also tries the store, the directory and the mail server. Sends no mail' },
    json: { help: 'Prints JSON' },
    ...configOptions,
  },
  details: "Exits with 1 for any error or warning. A step's `check_ignore` marks a warning as intended.",

  async run([file], options) {
    const { checkConfig } = await import('../check/check.ts');
    const { describeFinding, describeService, summarise } = await import('../check/report.ts');
    const site = await loadSiteConfig(file, options).catch(async (error: unknown) => {
      if (!options.json || !(error instanceof ConfigError)) throw error;
      const { fromProblem } = await import('../check/start-up.ts');
      await printJson(false, error.problems.map(fromProblem), [], []);
    });
    if (!site) return 1;

    const checked = await checkConfig(site.config, site.configDir);
    const { findings, ignored, settings, wrongKeys } = checked;
    if (!options.json) for (const finding of findings) await print(`${describeFinding(finding)}\n`);

    const trials = options.services
      ? (await import('../check/services.ts')).tryServices(settings, site.configDir, wrongKeys, checked.workflow)
      : [];
    // Each as it ends, so that a silent server does not hold back the others.
    const shown = async (trial: Promise<ServiceResult>): Promise<ServiceResult> => {
      if (!options.json) await print(`${describeService(await trial)}\n`);
      return trial;
    };
    const services = await Promise.all(trials.map(shown));

    const ok = findings.every(({ severity }) => severity === 'note') && services.every(({ status }) => status === 'ok');
    await (options.json ? printJson(ok, findings, ignored, services) : print(summarise(checked, services)));
    return ok ? 0 : 1;
  },
});
