/** The version of what both adapters write. Raise it when an older Comptex would misread the data. */
export const formatVersion = 2;

export function refuseNewerFormat(version: number, what: string, known = formatVersion): void {
  if (version <= known) return;
  throw new Error(
    `${what} is in format ${version}, and this version of Comptex reads up to format ${known}. Upgrade Comptex.`,
  );
}
