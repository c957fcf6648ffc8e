import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export interface Block {
  /** What follows the opening fence, such as `ts` or `yaml contract`. */
  info: string;
  text: string;
  /** The line of the page on which the text starts. */
  line: number;
}

const FENCED = /^( *)(`{3,})(.*)\n([\s\S]*?)^ *\2$/gm;

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split('\n').length;
}

export function blocksOf(page: string): Block[] {
  return [...page.matchAll(FENCED)].map(({ 1: indent = '', 3: info = '', 4: text = '', index }) => ({
    info: info.trim(),
    text: text.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: lineAt(page, index) + 1,
  }));
}

function withoutBlocks(page: string): string {
  return page.replace(FENCED, (block) => block.replace(/.+/g, ''));
}

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  const slugs = [...withoutBlocks(page).matchAll(/^#+ (.+)$/gm)].map(([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((it) => it === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

export function brokenLinks(path: string): string[] {
  const prose = withoutBlocks(readFileSync(path, 'utf8')).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/(?:\]\(|\bsrc="|\bhref=")([^)"\s]+)/g)].flatMap(({ 1: link = '', index }) => {
    if (/^[a-z]+:/i.test(link)) return [];
    const [file, anchor] = link.split('#');
    const target = file ? resolve(dirname(path), decodeURI(file)) : path;
    const place = `${path}:${lineAt(prose, index)}`;
    if (!existsSync(target)) return [`${place} links to ${file}, which does not exist.`];
    if (!anchor || !target.endsWith('.md') || anchorsOf(readFileSync(target, 'utf8')).includes(anchor)) return [];
    return [`${place} links to ${link}, and there is no such heading.`];
  });
}
