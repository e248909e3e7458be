% format: prolog
'part_of/C:1' :- 'C:2'.  % organelle -> part of some cell
'part_of/C:2' :- 'C:5'.  % nucleolus -> part of some organelle
'part_of/C:1' :- 'part_of/C:2'.  % part of some organelle -> part of some cell
