cfg_runtime::cfg_grammar! {
    grammar generating {
        S -> A C D | "b" B "d" | "ab";
        A -> "a" B | "a" A | C;
        B -> "a" D S | "a" B;
        C -> "a" C S | C B | C C;
        D -> "b" D | "ba";
        E -> A B | "a" D "b";
    }

    grammar reachable {
        S -> "a" S | A "a" B | A C S;
        A -> "a" S | A "a" B | A C;
        B -> "b" B | D B | B B;
        C -> "a" D "a" | A B D | "ab";
        D -> "a" D | D D | "ab";
        E -> F F | "aa";
        F -> "a" E | E F;
    }

    grammar useless {
        S -> S B S | B C | B "b";
        A -> A A | "a" A;
        B -> "a" B C "a" | "b";
        C -> "a" C | A C C | "abb";
        D -> "a" A B | "ab";
        E -> "a" S | "b" A A;
        F -> "a" D "b" | "a" F;
    }

    grammar nullable {
        S -> A B | A C A | "ab";
        A -> "a" A "a" | B | C D;
        B -> "b" B | "b" A;
        C -> "c" C | "";
        D -> "a" D "c" | C C | A B "b";
    }

    grammar units {
        S -> A S | A A | B A | "";
        A -> "a" A | "a";
        B -> "b" B | "b" C | C;
        C -> "a" A | "b" A | B | "ab";
    }

    grammar converted {
        S -> A B | "a" B C | S B S;
        A -> "a" A | C;
        B -> "bb" B | "b";
        C -> "c" C | "";
    }

    grammar baaba {
        S -> A B | B C;
        A -> B A | "a";
        B -> C C | "b";
        C -> A B | "a";
    }

    grammar bbab {
        S -> B A | A C;
        A -> C C | "b";
        B -> A B | "a";
        C -> B A | "a";
    }

    grammar aab {
        S -> A B;
        A -> A A | "a";
        B -> "b";
    }
}
