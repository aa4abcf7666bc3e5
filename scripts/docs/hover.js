// Completes the doc comments of the emitted declarations, which are what an editor shows on hover. The source says each
// thing once, and a declaration file would otherwise lose it.
import ts from 'typescript';

/** A transformer of declarations, for `afterDeclarations`. */
export function completeComments(checker) {
  const original = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const commentOf = (node) => node?.jsDoc?.at(-1).getText().slice(3, -2).trim();

  /** What an expression names, also by way of `const { A, B } = SomeEnum`. */
  function declarationOf(expression) {
    const found = original(checker.getSymbolAtLocation(expression))?.valueDeclaration;
    const whole = found && ts.isBindingElement(found) && found.parent.parent.initializer;
    return (whole && checker.getTypeAtLocation(whole).getProperty(found.name.getText())?.valueDeclaration) || found;
  }

  /** `QAbstractSocket.ConnectedState` means what `SocketState.ConnectedState` does. */
  function meaningOfCopy(node) {
    const source = ts.isShorthandPropertyAssignment(node)
      ? original(checker.getShorthandAssignmentValueSymbol(node))?.valueDeclaration
      : node.initializer && declarationOf(node.initializer);
    return source && (ts.isEnumMember(source) || ts.isEnumDeclaration(source)) ? commentOf(source) : undefined;
  }

  /** A default as a user would write it. Undefined if it says nothing, or depends on something private. */
  function valueOf(expression) {
    const text = expression.getText();
    if (ts.isCallExpression(expression) || text === '{}') return undefined;
    const source =
      (ts.isIdentifier(expression) || ts.isPropertyAccessExpression(expression)) && declarationOf(expression);
    if (!source) return /\bthis\b/.test(text) || ts.isBinaryExpression(expression) ? numberOf(expression) : text;
    if (ts.isEnumMember(source) || ts.isBindingElement(source)) return source.name.getText();
    if (ts.isVariableDeclaration(source)) {
      const isConstant = ts.getCombinedNodeFlags(source) & ts.NodeFlags.Const;
      return isConstant && source.initializer ? valueOf(source.initializer) : undefined;
    }
    return ts.getCombinedModifierFlags(source) & ts.ModifierFlags.Static ? text : undefined;
  }

  const numberOf = (expression) => (/^[\d\s*_]+$/.test(expression.getText()) ? expression.getText() : undefined);

  /** An overload takes its defaults from the parameters of the same names in the implementation. */
  function defaultsOf(node) {
    const isSame = (other) => other.kind === node.kind && other.name?.getText() === node.name?.getText();
    const { parameters = [] } = node.body
      ? node
      : ((node.parent.members ?? node.parent.statements).find((other) => other.body && isSame(other)) ?? {});
    return node.parameters.flatMap(({ name, questionToken, initializer }) => {
      const given =
        initializer ??
        (questionToken && parameters.find((other) => other.name.getText() === name.getText())?.initializer);
      const value = given && ts.isIdentifier(name) && valueOf(given);
      return value ? [`@param ${name.text} Default: \`${value}\`.`] : [];
    });
  }

  /** `setMaxFrameSize` shows the default that `maxFrameSize()` names. */
  function settingOf(node) {
    const name = node.name?.getText();
    const getter = node.parent.members?.find(
      (other) =>
        other.name &&
        name?.toLowerCase() ===
          `set${other.name
            .getText()
            .replace(/^is(?=[A-Z])/, '')
            .toLowerCase()}`,
    );
    const comment = commentOf(getter);
    return /\bdefault\b/.test(comment ?? '') ? [`@see \`${getter.name.getText()}()\`: ${comment}`] : [];
  }

  /** The doc comment that the declaration of `node` should have, if that is not the one in the source. */
  function completed(node) {
    const own = commentOf(node);
    if (!ts.isFunctionLike(node)) return own ? undefined : meaningOfCopy(node);
    const additions = [...defaultsOf(node), ...settingOf(node)];
    return additions.length > 0 ? [own ?? '', ...additions].join('\n * ') : undefined;
  }

  return (context) => {
    /** `object` is the type of the constant that is being declared, whose members the compiler has made up anew. */
    function visit(node, object) {
      const source = ts.getParseTreeNode(node);
      const member = ts.isPropertySignature(node) ? object?.getProperty(node.name.text)?.declarations?.[0] : undefined;
      const isDeclaration = ts.isClassElement(node) || ts.isFunctionDeclaration(node);
      const subject = member ?? (isDeclaration && source);
      const comment = subject && completed(subject);
      if (comment) {
        ts.addSyntheticLeadingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, `* ${comment} `, true);
        return ts.setEmitFlags(node, ts.EmitFlags.NoLeadingComments);
      }
      const inner = source && ts.isVariableDeclaration(node) ? checker.getTypeAtLocation(source) : object;
      return isDeclaration ? node : ts.visitEachChild(node, (child) => visit(child, inner), context);
    }
    return (file) => visit(file);
  };
}
