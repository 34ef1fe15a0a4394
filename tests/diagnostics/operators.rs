cfg_runtime::cfg_grammar! {
    grammar nesting {
        line -> "a"+ - pair;
        pair -> "(" inner ")";
        inner -> pair*;
    }
    #[skip(comment)]
    grammar skipped {
        line -> !"a" ['a'..='z'];
        comment -> "(" comment* ")";
    }
    grammar word {
        line -> name;
        #[word] name -> "(" name? ")";
    }
    grammar empty {
        line -> "a"+ & "b"+;
    }
    grammar field {
        line -> n:@decimal(size) ['0'..='9']{n};
        #[token] size -> ['0'..='9']+;
    }
    grammar large {
        line -> "x" tail;
        tail -> c* - (c* "a" c{40});
        c -> ['a' | 'b'];
    }
}

fn main() {}
