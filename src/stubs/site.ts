// The stub that serves a folder.
import fs from 'node:fs';
import { StubbedError } from '../errors';
import { readFixture } from '../fixtures/file';
import { Folder, locateFixture } from '../fixtures/locate';
import { NO_BYTES } from '../http/body';
import type { HeaderMap } from '../http/messages';
import { canonical, readable } from '../matching/percent';
import type { Subject } from '../matching/subject';
import { parseTarget } from '../matching/target';
import { didYouMean } from '../text/nearest';
import { stepString, truncate } from '../text/quote';
import type { Responder } from './response';
import { serveContent } from './serve-content';
import type { StubRule } from './stub-table';

const INDEX = 'index.html';

/** A stub that answers from a folder for as far as the folder has files, and leaves the rest to older stubs. */
export function siteRule(address: string, folderName: string, fixtures: string): StubRule {
  const base = siteAddress(address.trim());
  const folder = new Folder(locateFixture(fixtures, folderName));
  if (!fs.statSync(folder.root).isDirectory()) {
    throw new StubbedError(
      `A site is served from a folder, and ${stepString(folderName)} is a file.`,
      `For one file: Given ${stepString(address)} returns fixture ${stepString(folderName)}`,
    );
  }
  const prefix = canonical(base.pathname);

  /** The way to answer, or why there is none. */
  function lookUp({ url, path }: Subject): Responder | string {
    const name = readable(path.slice(prefix.length)).replaceAll('%25', '%');
    const segments = name.split('/').filter(Boolean);
    if (segments.some((segment) => segment.split(/%2F|\\/).includes('..'))) {
      return () => {
        throw new StubbedError(
          `The URL ${truncate(url.href)} climbs out of the served folder ${stepString(folderName)}.`,
          'Only what is inside it is served. Move the file there, or give it a stub of its own.',
        );
      };
    }
    if (url.pathname.endsWith('/')) segments.push(INDEX);
    const shown = segments.join('/');
    const found = folder.find(segments);
    if (found.path === undefined) {
      const other = found.otherCase;
      // The URL of a folder does not spell out its index, so Index.HTML will do.
      const isIndex = url.pathname.endsWith('/') && other?.startsWith(shown.slice(0, -INDEX.length));
      if (other && isIndex) return fileResponder(`${folder.root}/${other}`, other);
      if (other) return `The folder ${stepString(folderName)} has ${stepString(other)}, in another letter case.`;
      return `The folder ${stepString(folderName)} has no ${stepString(shown)}. ${didYouMean(shown, folder.names()) ?? ''}`;
    }
    if (!fs.statSync(found.path).isDirectory()) return fileResponder(found.path, shown);
    return () => ({
      status: 302,
      headers: { location: `${base.origin}${url.pathname}/${url.search}` },
      body: NO_BYTES,
    });
  }

  const fileResponder =
    (file: string, name: string): Responder =>
    (request) => {
      const { content, contentType, contentEncoding, flaw } = readFixture(file, `${folderName}/${name}`);
      request.exchange.suspicion ??= flaw;
      const headers: HeaderMap = { 'content-type': contentType, 'accept-ranges': 'bytes' };
      if (contentEncoding) headers['content-encoding'] = contentEncoding;
      return serveContent(request, { status: 200, headers }, content);
    };

  return {
    target: parseTarget(`GET ${base.href}**`),
    name: `the site ${base.href} from ${stepString(folderName)}`,
    site: base,
    offer(subject) {
      const responder = lookUp(subject);
      return typeof responder === 'string' ? responder.trim() : (request) => Promise.resolve(responder(request));
    },
  };
}

function siteAddress(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.pathname.includes('*')) {
    const host = address.replace(/^\w+:\/+|[/?*].*$/g, '');
    throw new StubbedError(
      `${stepString(truncate(address))} is not the address of a site.`,
      `Give its scheme and host, and a path if it has one: "https://${host || 'app.test'}"`,
    );
  }
  return new URL(url.pathname.replace(/\/?$/, '/'), url.origin);
}
