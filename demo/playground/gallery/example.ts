/** The texts are what the editors show, comments included. */
export interface Example {
  /** In the page's address. */
  id: string;
  title: string;
  summary: string;
  attrs: string;
  values?: string;
  labels: string;
  options?: string;
}

/** In an example's texts, the path of the playground on its host. */
export const BASE_PATH = '%BASE%';
