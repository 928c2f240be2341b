// The stub that serves a folder, as a site or as a single-page app.
import fs from 'node:fs';
import { StubbedError } from '../errors';
import { readFixture } from '../fixtures/file';
import { Folder } from '../fixtures/find-fixture';
import { NO_BYTES } from '../http/body';
import { accepts } from '../http/headers';
import type { HeaderMap } from '../http/messages';
import { canonical, readable } from '../matching/percent';
import type { Subject } from '../matching/subject';
import { toTarget } from '../matching/target';
import { didYouMean } from '../text/nearest';
import { stepString, truncate } from '../text/quote';
import type { Responder } from './response';
import { serveContent } from './serve-content';
import type { Refusal, StubRule } from './stub-table';

const INDEX = 'index.html';

export interface ServedFolder {
  /** In an app, a navigation to an address that has no file gets the index. */
  kind: 'site' | 'app';
  /** As the step wrote it. */
  name: string;
  path: string;
}

/** A stub that answers from a folder for as far as the folder has files, and leaves the rest to older stubs. */
export function siteRule(address: string, { kind, name: folderName, path: root }: ServedFolder): StubRule {
  const base = siteAddress(address.trim());
  const quoted = stepString(folderName);
  const folder = new Folder(root);
  if (!fs.statSync(root).isDirectory()) {
    throw new StubbedError(
      `${kind === 'app' ? 'An app' : 'A site'} is served from a folder, and ${quoted} is a file.`,
      `For one file: Given ${stepString(address)} returns fixture ${quoted}`,
    );
  }
  if (kind === 'app' && !indexIn([])) {
    const nested = folder.names().find((name) => name.endsWith(`/${INDEX}`));
    throw new StubbedError(
      `The folder ${quoted} has no ${INDEX}, which is the page of an app.`,
      nested
        ? `Did you mean ${stepString(`${folderName}/${nested.slice(0, -INDEX.length - 1)}`)}?`
        : 'Name the folder that your build writes.',
    );
  }
  const prefix = canonical(base.pathname);

  function lookUp({ url, path, headers }: Subject): Responder | Refusal {
    const name = readable(path.slice(prefix.length)).replaceAll('%25', '%');
    const segments = name.split('/').filter(Boolean);
    if (segments.some((segment) => segment.split(/%2F|\\/).includes('..'))) {
      return () => {
        throw new StubbedError(
          `The URL ${truncate(url.href)} climbs out of the served folder ${quoted}.`,
          'Only what is inside it is served. Move the file there, or give it a stub of its own.',
        );
      };
    }
    // A navigation asks for HTML by name, even in a frame or through a service worker. Scripts and images never do.
    const isPage = accepts(headers, 'text/html');
    const isFolderUrl = url.pathname.endsWith('/');
    const found = folder.find(segments).path;
    const isFolder = found !== undefined && fs.statSync(found).isDirectory();
    if (found !== undefined && !isFolder && !isFolderUrl) return fileResponder(found, segments.join('/'));
    const index = isFolder ? indexIn(segments) : undefined;
    if (index && isFolderUrl) return index;
    const appPage = isPage && !index ? indexIn([]) : undefined;
    if (appPage && kind === 'app') return appPage;
    if (isFolder && !isFolderUrl) {
      const location = `${base.origin}${url.pathname}/${url.search}`;
      return () => ({ status: 302, headers: { location }, body: NO_BYTES });
    }
    return refusal(isFolderUrl ? [...segments, INDEX] : segments, { mayBeRoute: appPage !== undefined });
  }

  function refusal(segments: string[], { mayBeRoute }: { mayBeRoute: boolean }): Refusal {
    const other = folder.find(segments).otherCase;
    if (other) return { why: `The folder ${quoted} has ${stepString(other)}, in another letter case.` };
    const file = segments.join('/');
    const lacks = `The folder ${quoted} has no ${stepString(file)}.`;
    const meant = didYouMean(file, folder.names());
    if (!mayBeRoute || (meant && /\.html?$/i.test(file) && segments.at(-1) !== INDEX))
      return { why: meant ? `${lacks} ${meant}` : lacks };
    return {
      why: `${lacks} If this is a route of a single-page app, serve it as "the app", which answers with ${INDEX}.`,
      step: `the app ${stepString(address)} is served from ${quoted}`,
    };
  }

  function indexIn(segments: string[]): Responder | undefined {
    const wanted = [...segments, INDEX];
    // The URL of a folder does not spell out its index, so Index.HTML will do.
    const { path, otherCase } = folder.find(wanted);
    if (otherCase) return fileResponder(`${root}/${otherCase}`, otherCase);
    return path === undefined ? undefined : fileResponder(path, wanted.join('/'));
  }

  function fileResponder(file: string, name: string): Responder {
    return (request) => {
      const { content, contentType, contentEncoding, flaw } = readFixture(file, `${folderName}/${name}`);
      request.exchange.suspicion ??= flaw;
      const headers: HeaderMap = { 'content-type': contentType, 'accept-ranges': 'bytes' };
      if (contentEncoding) headers['content-encoding'] = contentEncoding;
      return serveContent(request, { status: 200, headers }, content);
    };
  }

  return {
    target: toTarget(`GET ${base.href}**`),
    name: `the ${kind} ${base.href} from ${quoted}`,
    site: base,
    offer(subject) {
      const responder = lookUp(subject);
      return typeof responder === 'function' ? (request) => Promise.resolve(responder(request)) : responder;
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
