use host_peers::script::{Kind, node, text};

cfg_runtime::cfg_grammar! {
    /// A small scripting language. Its value is a digest of the syntax tree.
    #[capacity(64)]
    #[skip(blank)]
    pub grammar script {
        statements: u32 -> "" => { 0 } | a:statements b:statement => { node(Kind::Then, a, b) };
        statement: u32 -> block
            | "let" a:name "=" b:expr ";"  => { node(Kind::Let, text(a), b) }
            | a:name "=" b:expr ";"        => { node(Kind::Assign, text(a), b) }
            | "print" a:expr ";"           => { node(Kind::Print, a, 0) }
            | "while" a:expr b:block       => { node(Kind::While, a, b) }
            | "if" a:expr b:block ("else" c:block)?
                => { node(Kind::If, a, node(Kind::Else, b, c.unwrap_or(0))) };
        block: u32 -> "{" statements "}";
        expr: u32 -> "(" expr ")" | a:number => { text(a) } | a:name => { text(a) }
            > "-" a:expr         => { node(Kind::Negate, a, 0) }
            > a:expr "*" b:expr  => { node(Kind::Times, a, b) }
            | a:expr over b:expr => { node(Kind::Over, a, b) }
            > a:expr "+" b:expr  => { node(Kind::Plus, a, b) }
            | a:expr "-" b:expr  => { node(Kind::Minus, a, b) }
            > a:expr "<" b:expr  => { node(Kind::Less, a, b) }
            | a:expr "==" b:expr => { node(Kind::Equal, a, b) };
        #[word] name -> ['a'..='z' | '_'] ['a'..='z' | '0'..='9' | '_']*;
        #[token] number -> ['0'..='9']+;
        #[token] over -> "/" !"/";
        blank -> [' ' | '\n'] | "//" [^ '\n']* "\n";
    }
}
