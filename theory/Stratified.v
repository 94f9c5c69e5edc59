(** * Stratified terms (Definition 8), and their substitutions

    All the proofs work on these. A plain term is what is left when the marks are erased. *)

From DLAL Require Import Statement.

Inductive sterm :=
| SVar (x : nat)
| SBool (b : bool)
| SLam (depth : nat) (bang : bool) (t : sterm)
| SApp (bang : bool) (t u : sterm)
| SIf (t u v : sterm).

Fixpoint erase (t : sterm) : term :=
  match t with
  | SVar x => Var x
  | SBool b => if b then T else F
  | SLam _ _ t => Lam (erase t)
  | SApp _ t u => App (erase t) (erase u)
  | SIf t u v => If (erase t) (erase u) (erase v)
  end.

Fixpoint ren (r : nat -> nat) (t : sterm) : sterm :=
  match t with
  | SVar x => SVar (r x)
  | SBool _ => t
  | SLam k bang t => SLam k bang (ren (lift r) t)
  | SApp bang t u => SApp bang (ren r t) (ren r u)
  | SIf t u v => SIf (ren r t) (ren r u) (ren r v)
  end.

Definition up (s : nat -> sterm) : nat -> sterm := SVar 0 .: fun x => ren S (s x).

Fixpoint sub (s : nat -> sterm) (t : sterm) : sterm :=
  match t with
  | SVar x => s x
  | SBool _ => t
  | SLam k bang t => SLam k bang (sub (up s) t)
  | SApp bang t u => SApp bang (sub s t) (sub s u)
  | SIf t u v => SIf (sub s t) (sub s u) (sub s v)
  end.

(** t[u/0] *)
Notation sput t u := (sub (u .: SVar) t).

(** Each law is an induction whose one hard case is under the λ. *)
Local Ltac structurally t :=
  induction t as [| [] | k bang t IH | |]; intros; simpl; auto; f_equal; auto;
  apply IH; intros [|x]; simpl; auto.

Lemma ren_as_sub t r s : (forall x, SVar (r x) = s x) -> ren r t = sub s t.
Proof. revert r s. structurally t. now rewrite <- H. Qed.

Lemma sub_id t s : (forall x, s x = SVar x) -> sub s t = t.
Proof. revert s. structurally t. now rewrite H. Qed.

Lemma ren_id t r : (forall x, r x = x) -> ren r t = t.
Proof. revert r. structurally t. Qed.

Lemma ren_ren t r r' r'' : (forall x, r' (r x) = r'' x) -> ren r' (ren r t) = ren r'' t.
Proof. revert r r' r''. structurally t. Qed.

Lemma sub_ren t r s s' : (forall x, s (r x) = s' x) -> sub s (ren r t) = sub s' t.
Proof. revert r s s'. structurally t. now rewrite H. Qed.

Lemma ren_shift t r : ren (lift r) (ren S t) = ren S (ren r t).
Proof. now rewrite !(ren_ren _ _ _ (fun x => S (r x))). Qed.

Lemma ren_sub t r s s' : (forall x, ren r (s x) = s' x) -> ren r (sub s t) = sub s' t.
Proof. revert r s s'. structurally t. now rewrite ren_shift, H. Qed.

Lemma sub_shift t s : sub (up s) (ren S t) = ren S (sub s t).
Proof. erewrite ren_sub by reflexivity. now apply sub_ren. Qed.

Lemma sub_sub t s s' s'' : (forall x, sub s' (s x) = s'' x) -> sub s' (sub s t) = sub s'' t.
Proof. revert s s' s''. structurally t. now rewrite sub_shift, H. Qed.

Lemma sput_shift t u : sput (ren S t) u = t.
Proof. rewrite (sub_ren _ _ _ SVar) by reflexivity. now apply sub_id. Qed.

Lemma unshift t : ren pred (ren S t) = t.
Proof. rewrite (ren_ren _ _ _ (fun x => x)) by reflexivity. now apply ren_id. Qed.

Lemma sput_up t u s : sput (sub (up s) t) u = sub (u .: s) t.
Proof. apply sub_sub. intros [|x]; [reflexivity | apply sput_shift]. Qed.

Lemma sub_sput t u s : sub s (sput t u) = sput (sub (up s) t) (sub s u).
Proof. rewrite sput_up. apply sub_sub. now intros [|x]. Qed.

Lemma ren_sput t u r : ren r (sput t u) = sput (ren (lift r) t) (ren r u).
Proof. erewrite sub_ren by reflexivity. apply ren_sub. now intros [|x]. Qed.

Lemma erase_ren t r : erase (ren r t) = rename r (erase t).
Proof. revert r. induction t as [| [] | | |]; intros; simpl; congruence. Qed.

Lemma erase_sub t s s' : (forall x, erase (s x) = s' x) -> erase (sub s t) = subst s' (erase t).
Proof. revert s s'. structurally t. now rewrite erase_ren, H. Qed.

Lemma erase_sput t u : erase (sput t u) = put (erase t) (erase u).
Proof. apply erase_sub. now intros [|x]. Qed.

Lemma size_ren t r : size (erase (ren r t)) = size (erase t).
Proof. revert r. induction t; intros; simpl; auto. Qed.

(** Any marks will do to carry a fact about stratified terms over to plain ones. *)
Lemma erase_onto t : exists t', t = erase t'.
Proof.
  induction t as [x| | |? [t ->]|? [t ->] ? [u ->]|? [t ->] ? [u ->] ? [v ->]].
  - now exists (SVar x).
  - now exists (SBool false).
  - now exists (SBool true).
  - now exists (SLam 0 false t).
  - now exists (SApp false t u).
  - now exists (SIf t u v).
Qed.
