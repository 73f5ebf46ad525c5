# Writes small_groups.txt: permutation generators for every group of order up to 127.
#
# The groups and their numbers are those of the Small Groups Library, by Hans Ulrich Besche, Bettina Eick
# and Eamonn O'Brien (GAP package SmallGrp; on Debian, gap-core and gap-smallgrp).
#
#     gap -q -b make_small_groups.g > small_groups.txt
#
# The generators fix the element order of SmallGroup(n, i), which is part of the public interface.
# So add new orders by appending lines, and never replace the lines that are there.

SetPrintFormattingStatus("*stdout*", false);
Print("# Generators for the Small Groups Library of H. U. Besche, B. Eick and E. A. O'Brien.\n");
Print("# Made by make_small_groups.g. Columns: order; number; structure; generators in cycle notation.\n");
regular := fail;;
smaller := fail;;
for order in [1 .. 127] do
    for number in [1 .. NrSmallGroups(order)] do
        Reset(GlobalMersenneTwister, 1);
        Reset(GlobalRandomSource, 1);
        abstract := SmallGroup(order, number);
        if IsPermGroup(abstract) then
            generators := SmallGeneratingSet(abstract);
        else
            regular := IsomorphismPermGroup(abstract);
            smaller := SmallerDegreePermutationRepresentation(Image(regular));
            generators := List(MinimalGeneratingSet(abstract), g -> Image(smaller, Image(regular, g)));
        fi;
        Assert(0, IdGroup(Group(generators, ())) = [order, number]);
        cycles := List(generators, g -> Filtered(String(g), c -> c <> ' '));
        Print(order, ";", number, ";", StructureDescription(abstract), ";");
        Print(JoinStringsWithSeparator(cycles, " "), "\n");
    od;
od;
QUIT;
