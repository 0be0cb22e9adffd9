import { rasterise } from '../../scripts/picture.ts';

/** How far to the right some elements of an SVG reach, when drawn on their own on a page that is wide enough. */
export function inkOf(svg, elements) {
  const [root] = /<svg[^>]*>/.exec(svg);
  const wide = root.replace(/viewBox="[^"]*" width="[^"]*"/, 'width="3000"');
  const { pixels, width } = rasterise(`${wide}${svg.match(elements).join('')}</svg>`);
  let right = 0;
  for (let index = 3; index < pixels.length; index += 4)
    if (pixels[index]) right = Math.max(right, (index >> 2) % width);
  return { right };
}
