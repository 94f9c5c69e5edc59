(** * Words as results

    What is proved of the paper's closing conjecture, that the terms of type W ⇒ §ⁿW are FPSPACE:
    a result is polynomially long, and each of its letters is the value of a small program. *)

From Coq Require Import Arith List.
Import ListNotations.
From DLAL Require Import Statement.

(** ** Words *)

(** W = ∀α. (α ⊸ α) ⇒ (α ⊸ α) ⇒ §(α ⊸ α) *)
Definition W : type := let A := Alpha 0 ⊸ Alpha 0 in All (A ⇒ A ⇒ § A).

(** For w = 101, f₁ (f₀ (f₁ x)). [false] stands for the letter 0, and [true] for 1. *)
Fixpoint spell (f0 f1 x : term) (w : list bool) : term :=
  match w with
  | [] => x
  | b :: w => App (if b then f1 else f0) (spell f0 f1 x w)
  end.

(** The Church word: λf₀ f₁ x. f₁ (f₀ (f₁ x)) *)
Definition word (w : list bool) : term := Lam (Lam (Lam (spell (Var 2) (Var 1) (Var 0) w))).

(** t reduces to the word w. There is no rule η, so the words 0 and 1 each have a second normal
    form of type W: λf₀ f₁. f₀ and λf₀ f₁. f₁. *)
Inductive yields (t : term) : list bool -> Prop :=
| Church w : steps t (word w) -> yields t w
| Eta_short (b : bool) : steps t (Lam (Lam (if b then Var 0 else Var 1))) -> yields t [b].

(** λp k. k f (p (λy. y)), for a variable f. It holds the letter f apart from those after it. *)
Definition keep (f : nat) : term :=
  Lam (Lam (apply (Var 0) [Var (2 + f); App (Var 1) (Lam (Var 0))])).

(** λw f₀ f₁ x. w (keep f₀) (keep f₁) (λk. x) (λf y. y), which is w without its first letter. *)
Definition rest : term :=
  Lam (Lam (Lam (Lam (apply (Var 3) [keep 2; keep 1; Lam (Var 1); Lam (Lam (Var 0))])))).

(** rest (… (rest t)), i times *)
Definition drop (i : nat) (t : term) : term := Nat.iter i (App rest) t.

Definition truth (b : bool) : term := if b then T else F.

(** λw. w (λy. b₀) (λy. b₁) F, which is b₀ if w starts with 0, b₁ if with 1, and F if w is empty. *)
Definition peek (b0 b1 : bool) : term := Lam (apply (Var 0) [Lam (truth b0); Lam (truth b1); F]).

(** Letters are counted from the left, and from 0. *)
Definition has_letter (i : nat) (t : term) : term := App (peek true true) (drop i t).
Definition letter (i : nat) (t : term) : term := App (peek false true) (drop i t).

(** ** The theorems *)

(** A result is polynomially long. *)
Definition Word_length : Prop :=
  forall d n t w, typing d empty t (paras n W) -> yields t w -> length w <= size t ^ 3 ^ (d + 3).

(** Programs of the same depth as t say whether w has an ith letter, and whether that is 1. *)
Definition Word_letters : Prop :=
  forall d n t w i, typing d empty t (paras n W) -> yields t w ->
    let says M b := program d M /\ size M = size t + 35 * i + 11 /\ steps M (truth b) in
    says (has_letter i t) (i <? length w) /\ says (letter i t) (nth i w false).
