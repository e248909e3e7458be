path(a,f(b,1)) :- edge(a,b), rain.
rain.
:- dry, wet.
g ; h :- wet.
