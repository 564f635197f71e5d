<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="unary multiplication">
  <description>
    Multiplies two numbers written in ones, and leaves only the product: 111*11 becomes 111111.
    For each 1 of the first factor it copies the second to the far end.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="1"/> <symbol name="*"/> <symbol name="="/>
    <symbol name="x"/>
  </alphabet>
  <states start="open">
    <state name="open"/>
    <state name="rewind"/>
    <state name="next"/>
    <state name="cross"/>
    <state name="pick"/>
    <state name="append"/>
    <state name="back"/>
    <state name="unmark"/>
    <state name="wipe"/>
    <state name="done" halt="yes"/>
  </states>
  <tape length="120" head="1">111*11</tape>
  <transitions>
    <!-- Put = after the factors, and come back. -->
    <transition from="open" read="_" write="=" move="L" to="rewind"/>
    <transition from="open" read="?" move="R" to="open"/>
    <transition from="rewind" read="_" move="R" to="next"/>
    <transition from="rewind" read="?" move="L" to="rewind"/>
    <!-- Use up a 1 of the first factor. -->
    <transition from="next" read="1" write="_" move="R" to="cross"/>
    <transition from="next" read="*" write="_" move="R" to="wipe"/>
    <transition from="cross" read="1" move="R" to="cross"/>
    <transition from="cross" read="*" move="R" to="pick"/>
    <!-- Copy the second factor, marking each 1 that is done with x. -->
    <transition from="pick" read="1" write="x" move="R" to="append"/>
    <transition from="pick" read="=" move="L" to="unmark"/>
    <transition from="append" read="_" write="1" move="L" to="back"/>
    <transition from="append" read="?" move="R" to="append"/>
    <transition from="back" read="x" move="R" to="pick"/>
    <transition from="back" read="?" move="L" to="back"/>
    <transition from="unmark" read="x" write="1" move="L" to="unmark"/>
    <transition from="unmark" read="*" move="L" to="rewind"/>
    <!-- Erase all but the product. -->
    <transition from="wipe" read="1" write="_" move="R" to="wipe"/>
    <transition from="wipe" read="=" write="_" move="R" to="done"/>
  </transitions>
</turing-machine>
