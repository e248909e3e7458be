% format: prolog
'New York' :- edge(a,b), p(-1,"x y",[a,b]).
'true' :- x'.
:- 'not', 'table(1)'.
é.
b ; it's :- a.
'a\\b' :- '%*'.
