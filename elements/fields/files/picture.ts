import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { openStoredFile } from './stored-file.ts';

/** Sharp on a dense screen, at the largest size that the styles give. */
const MAX_SIDE = 800;

async function draw(value: unknown, label: string): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(openStoredFile(value)?.blob ?? new Blob());
  const scale = Math.min(1, MAX_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: Math.ceil(bitmap.width * scale),
    height: Math.ceil(bitmap.height * scale),
    className: 'cx-picture',
    part: 'picture',
  });
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', label);
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}

/** Shows an image value, or `fallback` when it does not decode. A canvas needs nothing of the page's `img-src`. */
export function picture(value: unknown, label: string, fallback: string): TemplateResult {
  function drawn(): Node {
    const placeholder = new Text();
    void draw(value, label)
      .catch(() => fallback)
      .then((content) => placeholder.replaceWith(content));
    return placeholder;
  }
  return html`${guard([value, label], drawn)}`;
}
