// ESLint rules for the layout of the source. eslint.config.mjs says where they apply.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const SOURCE_FOLDERS = ['src', 'support', 'step_definitions'];
/** Both the steps and the code in the page need these files, which import only each other. */
const SHARED_WITH_PAGE =
  /\/(limits|thresholds|http\/set-cookie|text\/(find-text|lookalikes|spelling)|util\/collections|locator\/(kinds|locator|selectors))$/;

/** The folder of `src` that a file is in, `top` for a file directly in it, or else its folder in the project. */
function partOf(file) {
  const [first, second, third] = path.relative(ROOT, file).split(path.sep);
  if (first !== 'src') return first;
  return third === undefined ? 'top' : second;
}

const importDirection = {
  meta: { schema: false },
  create(context) {
    const [{ mayImport, packageOwners }] = context.options;
    const own = partOf(context.filename);

    function faultOf(name, isTypeOnly) {
      const other = name.startsWith('.') ? partOf(path.resolve(path.dirname(context.filename), name)) : undefined;
      if (other === own) return undefined;
      if (own === 'injected' && SHARED_WITH_PAGE.test(name)) return undefined;
      if (own === 'injected' && !isTypeOnly && (other || isBuiltin(name))) {
        return 'Code that runs in the page may import only types from Node and from the other folders.';
      }
      if (other) {
        const isAllowed = other === 'top' || mayImport[own]?.includes(other);
        return isAllowed ? undefined : `Imports point one way: ${own} may not import ${other}.`;
      }
      const [, owners] = Object.entries(packageOwners).find(([prefix]) => name.startsWith(prefix)) ?? [];
      return !owners || owners.includes(own) ? undefined : `Only ${owners.join(' and ')} may import ${name}.`;
    }

    function check(source, isTypeOnly = false) {
      const message = typeof source?.value === 'string' && faultOf(source.value, isTypeOnly);
      if (message) context.report({ node: source, message });
    }

    return {
      ImportDeclaration: (node) => check(node.source, node.importKind === 'type'),
      'ExportNamedDeclaration, ExportAllDeclaration': (node) => check(node.source, node.exportKind === 'type'),
      ImportExpression: (node) => check(node.source),
      'CallExpression[callee.name="require"]': (node) => check(node.arguments[0]),
    };
  },
};

const uniqueFileName = {
  create: (context) => ({
    Program(node) {
      const twins = SOURCE_FOLDERS.flatMap((folder) =>
        fs.readdirSync(path.join(ROOT, folder), { recursive: true }).map((file) => path.join(folder, file)),
      ).filter((file) => path.basename(file) === path.basename(context.filename));
      if (twins.length > 1) context.report({ node, message: `These share a name: ${twins.join(', ')}.` });
    },
  }),
};

const openingLine = {
  create: (context) => ({
    Program(node) {
      if (/^(#!.*\r?\n)?\/\/ \S/.test(context.sourceCode.text)) return;
      context.report({ node, message: 'Open the file with a // line that says what it is.' });
    },
  }),
};

const documentedMethods = {
  create(context) {
    const { sourceCode } = context;
    const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices;
    const checker = program.getTypeChecker();
    return {
      'ExportNamedDeclaration > ClassDeclaration > ClassBody > MethodDefinition[kind="method"]'({ key, ...method }) {
        if (key.type === 'PrivateIdentifier' || method.accessibility === 'protected') return;
        const symbol = checker.getSymbolAtLocation(esTreeNodeToTSNodeMap.get(key));
        // This includes the comment of the interface or class that the method comes from.
        if (symbol?.getDocumentationComment(checker).length || symbol?.getJsDocTags(checker).length) return;
        context.report({ node: key, message: 'Give this public method a doc comment.' });
      },
    };
  },
};

export default {
  rules: {
    'import-direction': importDirection,
    'unique-file-name': uniqueFileName,
    'opening-line': openingLine,
    'documented-methods': documentedMethods,
  },
};
